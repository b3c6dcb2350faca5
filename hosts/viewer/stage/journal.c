#include "viewer/stage/journal.h"

#include <stdio.h>
#include <string.h>

static uint32_t kept(const journal *problems) {
    return problems->count < JOURNAL_CAPACITY ? problems->count : JOURNAL_CAPACITY;
}

void journal_add(journal *problems, const char *text) {
    journal_entry entry;
    snprintf(entry.text, sizeof entry.text, "%s", text);
    pthread_mutex_lock(&problems->lock);
    bool known = false;
    for (uint32_t i = 0; i < kept(problems); i++)
        known |= strcmp(problems->entries[i].text, entry.text) == 0;
    if (!known) problems->entries[problems->count++ % JOURNAL_CAPACITY] = entry;
    pthread_mutex_unlock(&problems->lock);
}

void journal_clear(journal *problems) {
    pthread_mutex_lock(&problems->lock);
    problems->count = 0;
    pthread_mutex_unlock(&problems->lock);
}

uint32_t journal_count(journal *problems) {
    pthread_mutex_lock(&problems->lock);
    const uint32_t count = kept(problems);
    pthread_mutex_unlock(&problems->lock);
    return count;
}

bool journal_read(journal *problems, uint32_t age, journal_entry *out) {
    pthread_mutex_lock(&problems->lock);
    const bool found = age < kept(problems);
    if (found) *out = problems->entries[(problems->count - 1 - age) % JOURNAL_CAPACITY];
    pthread_mutex_unlock(&problems->lock);
    return found;
}
