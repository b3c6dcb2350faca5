#define _GNU_SOURCE
#include "base/os.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <locale.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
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

/* Files and folders */

static void explain_errno(lw_error *err, lw_result code) {
    const int number = errno;
    char buffer[128];
    const locale_t previous = enter_c_locale();
    error_set(err, code, "%s", strerror_r(number, buffer, sizeof buffer));
    leave_c_locale(previous);
}
#define FAIL_ERRNO(err, code) (explain_errno((err), (code)), (lw_result)(code))

static lw_result require_regular(const struct stat *status, lw_error *err) {
    if (S_ISREG(status->st_mode)) return LW_OK;
    return FAIL(err, LW_ERR_FILE, "%s",
                S_ISDIR(status->st_mode) ? "is a folder, not a file" : "is not a regular file");
}

static lw_result open_regular(const char *path, int *file, size_t *size, lw_error *err) {
    /* Without O_NONBLOCK, a named pipe would hang the call. */
    *file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    if (*file < 0) return FAIL_ERRNO(err, LW_ERR_FILE);
    struct stat status = {0};
    const lw_result result =
        fstat(*file, &status) == 0 ? require_regular(&status, err) : FAIL_ERRNO(err, LW_ERR_FILE);
    if (result != LW_OK) close(*file);
    *size = (size_t)status.st_size;
    return result;
}

static lw_result read_at(int file, void *bytes, size_t size, size_t offset, lw_error *err) {
    for (size_t done = 0; done < size;) {
        const ssize_t got = pread(file, (char *)bytes + done, size - done, (off_t)(offset + done));
        if (got == 0) return FAIL(err, LW_ERR_FILE, "the file shrank while it was being read");
        if (got < 0 && errno != EINTR) return FAIL_ERRNO(err, LW_ERR_FILE);
        if (got > 0) done += (size_t)got;
    }
    return LW_OK;
}

lw_result os_read_file(const char *path, uint8_t **bytes, size_t *size, lw_error *err) {
    int file = -1;
    size_t length = 0;
    TRY(open_regular(path, &file, &length, err));
    uint8_t *content = malloc(length + 1);
    const lw_result result = content ? read_at(file, content, length, 0, err) : FAIL_MEMORY(err);
    close(file);
    if (result != LW_OK) {
        free(content);
        return result;
    }
    content[length] = 0;
    *bytes = content;
    *size = length;
    return LW_OK;
}

static bool write_all(int file, const char *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t put = write(file, bytes + done, size - done);
        if (put < 0 && errno != EINTR) return false;
        if (put > 0) done += (size_t)put;
    }
    return true;
}

/* A new file in the folder of `path`. mkstemp would ignore the umask. */
static int create_sibling(const char *path, char sibling[PATH_MAX]) {
    const char *slash = strrchr(path, '/');
    const int folder_length = slash ? (int)(slash - path) + 1 : 0;
    for (int attempt = 0; attempt < 1000; attempt++) {
        if (snprintf(sibling, PATH_MAX, "%.*s.lightwarp-%d-%d.tmp", folder_length, path,
                     (int)getpid(), attempt) >= PATH_MAX) {
            errno = ENAMETOOLONG;
            break;
        }
        const int file = open(sibling, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (file >= 0 || errno != EEXIST) return file;
    }
    return -1;
}

lw_result os_replace_file(const char *path, const void *bytes, size_t size, lw_error *err) {
    char target[PATH_MAX];
    struct stat earlier = {0};
    const bool exists = stat(path, &earlier) == 0;
    if (exists) TRY(require_regular(&earlier, err));
    if (exists && realpath(path, target)) path = target; /* write through a link */

    char sibling[PATH_MAX];
    const int file = create_sibling(path, sibling);
    if (file < 0) return FAIL_ERRNO(err, LW_ERR_FILE);
    if (exists) fchmod(file, earlier.st_mode & 0777U);
    lw_result result = write_all(file, bytes, size) ? LW_OK : FAIL_ERRNO(err, LW_ERR_FILE);
    if (close(file) != 0 && result == LW_OK) result = FAIL_ERRNO(err, LW_ERR_FILE);
    if (result == LW_OK && rename(sibling, path) != 0) result = FAIL_ERRNO(err, LW_ERR_FILE);
    if (result != LW_OK) unlink(sibling);
    return result;
}

lw_result os_make_folder(const char *path, lw_error *err) {
    if (mkdir(path, 0777) == 0) return LW_OK;
    const int cause = errno;
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode)) return LW_OK;
    errno = cause == EEXIST ? ENOTDIR : cause;
    return FAIL_ERRNO(err, LW_ERR_FILE);
}

bool os_path_exists(const char *path) {
    return access(path, F_OK) == 0;
}

char *os_absolute_path(const char *path) {
    return realpath(path, NULL);
}

bool os_same_file(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

lw_result os_list_folder(const char *path, bool (*visit)(void *user, const char *name), void *user,
                         lw_error *err) {
    DIR *folder = opendir(path);
    if (!folder) {
        const lw_result code = errno == ENOENT || errno == ENOTDIR ? LW_ERR_NOT_FOUND : LW_ERR_FILE;
        return FAIL_ERRNO(err, code);
    }
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
        const bool is_dot = strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0;
        if (!is_dot && !visit(user, entry->d_name)) break;
    }
    closedir(folder);
    return LW_OK;
}

/* Shared libraries */

typedef ElfW(Ehdr) elf_header;
typedef ElfW(Phdr) elf_segment;

/* Its address identifies the file that this code was loaded from. */
static const char landmark = 0;

char *os_own_folder(void) {
    Dl_info info;
    void *handle = NULL;
    if (!dladdr1(&landmark, &info, &handle, RTLD_DL_LINKMAP)) return NULL;
    const char *name = ((const struct link_map *)handle)->l_name;
    if (name[0] != '/' && name[0] != '\0') {
        /* Loaded by a relative path, and the current folder may have changed since. */
        char origin[PATH_MAX];
        return dlinfo(handle, RTLD_DI_ORIGIN, origin) == 0 ? realpath(origin, NULL) : NULL;
    }
    char *path = realpath(name[0] ? name : "/proc/self/exe", NULL);
    char *slash = path ? strrchr(path, '/') : NULL;
    if (slash) *slash = '\0';
    return path;
}

static bool is_for_this_machine(const elf_header *header) {
    Dl_info info;
    if (!dladdr(&landmark, &info)) return true;
    const elf_header *own = info.dli_fbase;
    return header->e_machine == own->e_machine &&
           header->e_ident[EI_CLASS] == own->e_ident[EI_CLASS] &&
           header->e_ident[EI_DATA] == own->e_ident[EI_DATA];
}

static lw_result require_within(uint64_t offset, uint64_t length, size_t size, lw_error *err) {
    if (offset <= size && length <= size - offset) return LW_OK;
    return FAIL(err, LW_ERR_PLUGIN, "the file is cut short, at %zu bytes", size);
}

/* dlopen maps segments without checking that the file holds them, and then dies of SIGBUS. */
static lw_result check_library(int file, size_t size, lw_error *err) {
    elf_header header = {0};
    if (size == 0) return FAIL(err, LW_ERR_PLUGIN, "the file is empty");
    TRY(read_at(file, &header, size < sizeof header ? size : sizeof header, 0, err));
    if (memcmp(header.e_ident, ELFMAG, SELFMAG) != 0) {
        return FAIL(err, LW_ERR_PLUGIN, "it is not a shared library");
    }
    TRY(require_within(0, sizeof header, size, err));
    if (!is_for_this_machine(&header)) {
        return FAIL(err, LW_ERR_PLUGIN, "it was built for another kind of processor");
    }
    if (header.e_type != ET_DYN || header.e_phentsize != sizeof(elf_segment)) {
        return FAIL(err, LW_ERR_PLUGIN, "it is not a shared library");
    }
    TRY(require_within(header.e_shoff, (uint64_t)header.e_shnum * header.e_shentsize, size, err));
    TRY(require_within(header.e_phoff, header.e_phnum * sizeof(elf_segment), size, err));
    for (size_t i = 0; i < header.e_phnum; i++) {
        elf_segment segment = {0};
        TRY(read_at(file, &segment, sizeof segment, header.e_phoff + i * sizeof segment, err));
        if (segment.p_filesz) TRY(require_within(segment.p_offset, segment.p_filesz, size, err));
    }
    return LW_OK;
}

lw_result os_library_open(const char *path, os_library **out, lw_error *err) {
    int file = -1;
    size_t size = 0;
    *out = NULL;
    TRY(open_regular(path, &file, &size, err));
    const lw_result result = check_library(file, size, err);
    close(file);
    if (result != LW_OK) return result;
    *out = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (*out) return LW_OK;

    const char *cause = dlerror();
    if (!cause) cause = "it cannot be loaded";
    const size_t length = strlen(path);
    if (strncmp(cause, path, length) == 0 && strncmp(cause + length, ": ", 2) == 0) {
        cause += length + 2;
    }
    return FAIL(err, LW_ERR_PLUGIN, "%s", cause);
}

const void *os_library_symbol(os_library *library, const char *name) {
    return dlsym(library, name);
}

void os_library_close(os_library *library) {
    if (library) dlclose(library);
}
