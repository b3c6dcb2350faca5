/* The latest errors and warnings, for the panel. Any thread may use it. */
#pragma once

#include <lightwarp/types.h>
#include <pthread.h>

enum { JOURNAL_CAPACITY = 32 };

typedef struct journal_entry {
    char text[sizeof(lw_error)];
} journal_entry;

typedef struct problem_journal {
    pthread_mutex_t lock; /* Start from PTHREAD_MUTEX_INITIALIZER. */
    journal_entry entries[JOURNAL_CAPACITY];
    uint32_t count; /* Of all that were added; the oldest are overwritten. */
} problem_journal;

/* What it holds already is not added again. */
void journal_add(problem_journal *journal, const char *text);
void journal_clear(problem_journal *journal);
uint32_t journal_count(problem_journal *journal);

/* Age 0 is the newest. False past the oldest. */
bool journal_read(problem_journal *journal, uint32_t age, journal_entry *out);
