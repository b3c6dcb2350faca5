/* Everything that depends on the operating system. */
#pragma once

#include <stdarg.h>

#include "base/error.h"

typedef struct os_mutex os_mutex;
os_mutex *os_mutex_create(void); /* NULL if out of memory */
void os_mutex_destroy(os_mutex *mutex);
void os_mutex_lock(os_mutex *mutex);
void os_mutex_unlock(os_mutex *mutex);

typedef struct os_thread os_thread;
os_thread *os_thread_start(void (*run)(void *user), void *user); /* NULL if it cannot */
void os_thread_join(os_thread *thread);
uint32_t os_processor_count(void);

/* vsnprintf and strtod with a decimal point, whatever locale the host has set. */
int os_format(char *buffer, size_t size, const char *format, va_list arguments);
double os_parse_double(const char *text, const char **end);

/* Monotonic. */
double os_seconds(void);
