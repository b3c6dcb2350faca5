#include "viewer/stage/journal.h"

#include <stdio.h>
#include <string.h>

static uint32_t held_count(const problem_journal *journal) {
    return journal->count < JOURNAL_CAPACITY ? journal->count : JOURNAL_CAPACITY;
}

void journal_add(problem_journal *journal, const char *text) {
    journal_entry entry;
    snprintf(entry.text, sizeof entry.text, "%s", text);
    pthread_mutex_lock(&journal->lock);
    bool known = false;
    for (uint32_t i = 0; i < held_count(journal); i++)
        known |= strcmp(journal->entries[i].text, entry.text) == 0;
    if (!known) journal->entries[journal->count++ % JOURNAL_CAPACITY] = entry;
    pthread_mutex_unlock(&journal->lock);
}

void journal_clear(problem_journal *journal) {
    pthread_mutex_lock(&journal->lock);
    journal->count = 0;
    pthread_mutex_unlock(&journal->lock);
}

uint32_t journal_count(problem_journal *journal) {
    pthread_mutex_lock(&journal->lock);
    const uint32_t count = held_count(journal);
    pthread_mutex_unlock(&journal->lock);
    return count;
}

bool journal_read(problem_journal *journal, uint32_t age, journal_entry *out) {
    pthread_mutex_lock(&journal->lock);
    const bool found = age < held_count(journal);
    if (found) *out = journal->entries[(journal->count - 1 - age) % JOURNAL_CAPACITY];
    pthread_mutex_unlock(&journal->lock);
    return found;
}
