/* Everything that depends on the operating system. The files in os/ implement it. */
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

/* In bytes: the least of physical memory, the control group's limit and the resource limits. */
uint64_t os_memory_limit(void);

/* vsnprintf and strtod with a decimal point, whatever locale the host has set. */
int os_format(char *buffer, size_t size, const char *format, va_list arguments);
double os_parse_double(const char *text, const char **end);

/* Monotonic. */
double os_seconds(void);

/* A variable of the environment; NULL if it is unset or empty, or the process is privileged. */
const char *os_variable(const char *name);

/* Messages below give the cause alone; the caller adds the path. */

/* The whole of a regular file, malloc'ed, with a NUL after the last byte. */
lw_result os_read_file(const char *path, uint8_t **bytes, size_t *size, lw_error *err);

/* Whether a write waits until it would outlast a loss of power. */
typedef enum os_durability { OS_DURABLE, OS_DISPOSABLE } os_durability;

/* Writes beside the file, then renames over it. */
lw_result os_replace_file(const char *path, const void *bytes, size_t size,
                          os_durability durability, lw_error *err);

/* Refuses what that would: a file that is read-only, or not a regular one. */
lw_result os_check_replaceable(const char *path, lw_error *err);

/* Succeeds if the folder is there already. Its parent must be. */
lw_result os_make_folder(const char *path, lw_error *err);

/* With the files in it. It follows no link, and enters no further folder. */
void os_remove_folder(const char *path);

bool os_path_exists(const char *path);

/* malloc'ed; NULL if there is no such file, or no memory. */
char *os_absolute_path(const char *path);

/* Whether both exist and are one file or folder. */
bool os_same_file(const char *a, const char *b);

/* Calls visit with each name in the folder but "." and "..", in no order, until it returns false.
 * LW_ERR_NOT_FOUND if there is no such folder. */
lw_result os_list_folder(const char *path, bool (*visit)(void *user, const char *name), void *user,
                         lw_error *err);

/* The folder of the file that holds this code, malloc'ed; NULL if it cannot be found. */
char *os_own_folder(void);
/* That too, unless this code was linked statically and has no `entry` beside it: then the first
 * folder that has one, of those where the system would look for the shared library. */
char *os_install_folder(const char *entry);

#define OS_LIBRARY_EXTENSION ".so"
#define OS_PATH_LIST_SEPARATOR ':'

/* A file that is not a whole shared library for this machine is LW_ERR_PLUGIN. The path must have
 * a slash in it. */
typedef struct os_library os_library;
lw_result os_library_open(const char *path, os_library **out, lw_error *err);
const void *os_library_symbol(os_library *library, const char *name); /* NULL if absent */
void os_library_close(os_library *library);                           /* NULL is allowed */

/* Opens a copy made in `folder`, or for NULL in the temporary one. The original may then be
 * overwritten, and opened again even if the old code cannot be unmapped. */
lw_result os_library_open_copy(const char *path, const char *folder, os_library **out,
                               lw_error *err);

/* Differs after any change to the file. 0 if it is not there. */
uint64_t os_file_stamp(const char *path);

/* `written` is in seconds since 1970. False if there is no such file. */
bool os_file_facts(const char *path, uint64_t *size, double *written);

/* A file that stays open, to be read and written in places. */
typedef struct os_file os_file;

/* To read and write a regular file. With `create`, a new one takes the place of any that is there;
 * without, LW_ERR_NOT_FOUND if there is none. */
lw_result os_file_open(const char *path, bool create, os_file **out, lw_error *err);
void os_file_close(os_file *file); /* NULL is allowed */

/* False unless all of the bytes are there. */
bool os_file_read(os_file *file, uint64_t offset, void *bytes, size_t size);
lw_result os_file_write(os_file *file, uint64_t offset, const void *bytes, size_t size,
                        lw_error *err);

/* Returns when what has been written would outlast a loss of power. */
lw_result os_file_sync(os_file *file, lw_error *err);

/* Takes the place of any file at `to`, in one step. */
lw_result os_rename(const char *from, const char *to, lw_error *err);
void os_remove(const char *path);
