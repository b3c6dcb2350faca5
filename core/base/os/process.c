/* Threads, numbers, time and the environment. */
#define _GNU_SOURCE
#include "base/os.h"

#include <locale.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

/* Threads */

struct os_mutex {
    pthread_mutex_t handle;
};

os_mutex *os_mutex_create(void) {
    os_mutex *mutex = malloc(sizeof *mutex);
    if (mutex && pthread_mutex_init(&mutex->handle, NULL) == 0) return mutex;
    free(mutex);
    return NULL;
}

void os_mutex_destroy(os_mutex *mutex) {
    if (mutex) pthread_mutex_destroy(&mutex->handle);
    free(mutex);
}

void os_mutex_lock(os_mutex *mutex) {
    pthread_mutex_lock(&mutex->handle);
}

void os_mutex_unlock(os_mutex *mutex) {
    pthread_mutex_unlock(&mutex->handle);
}

struct os_thread {
    pthread_t handle;
    void (*run)(void *user);
    void *user;
};

static void *thread_main(void *argument) {
    const os_thread *thread = argument;
    thread->run(thread->user);
    return NULL;
}

os_thread *os_thread_start(void (*run)(void *user), void *user) {
    os_thread *thread = malloc(sizeof *thread);
    if (!thread) return NULL;
    *thread = (os_thread){.run = run, .user = user};
    if (pthread_create(&thread->handle, NULL, thread_main, thread) == 0) return thread;
    free(thread);
    return NULL;
}

void os_thread_join(os_thread *thread) {
    if (thread) pthread_join(thread->handle, NULL);
    free(thread);
}

uint32_t os_processor_count(void) {
    cpu_set_t allowed;
    const long count = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                           ? CPU_COUNT(&allowed)
                           : sysconf(_SC_NPROCESSORS_ONLN);
    return count > 1 ? (uint32_t)count : 1;
}

/* Numbers, time and the environment */

/* Affects this thread alone. The "C" locale is built in, so this allocates nothing. */
static locale_t enter_c_locale(void) {
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain ? uselocale(plain) : (locale_t)0;
}

static void leave_c_locale(locale_t previous) {
    if (previous) freelocale(uselocale(previous));
}

int os_format(char *buffer, size_t size, const char *format, va_list arguments) {
    const locale_t previous = enter_c_locale();
    const int length = vsnprintf(buffer, size, format, arguments);
    leave_c_locale(previous);
    return length;
}

double os_parse_double(const char *text, const char **end) {
    char *stop = NULL;
    const locale_t previous = enter_c_locale();
    const double number = strtod(text, &stop);
    leave_c_locale(previous);
    if (end) *end = stop;
    return number;
}

double os_seconds(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

const char *os_variable(const char *name) {
    const char *value = secure_getenv(name);
    return value && *value ? value : NULL;
}
