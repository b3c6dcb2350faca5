#include "faults/failing_disk.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/capability.h>
#include <signal.h>
#include <stdarg.h>
#include <sys/syscall.h>
#include <unistd.h>

failing_disk disk;

/* The linker's names. */
int real_open(const char *path, int flags, ...) __asm__("__real_open");
int wrapped_open(const char *path, int flags, ...) __asm__("__wrap_open");
ssize_t real_pwrite(int file, const void *bytes, size_t size, off_t at) __asm__("__real_pwrite");
ssize_t wrapped_pwrite(int file, const void *bytes, size_t size, off_t at) __asm__("__wrap_pwrite");
int wrapped_fsync(int file) __asm__("__wrap_fsync");

static int fail_with(int number) {
    errno = number;
    return -1;
}

int wrapped_open(const char *path, int flags, ...) {
    const bool unnamed = (flags & O_TMPFILE) == O_TMPFILE;
    va_list rest;
    va_start(rest, flags);
    const int mode = unnamed || (flags & O_CREAT) ? va_arg(rest, int) : 0;
    va_end(rest);
    return unnamed && disk.no_unnamed_files ? fail_with(EOPNOTSUPP) : real_open(path, flags, mode);
}

ssize_t wrapped_pwrite(int file, const void *bytes, size_t size, off_t at) {
    if (disk.fault == DISK_FULL || disk.fault == DISK_KILLS) {
        const size_t left = disk.room - disk.written;
        if (left == 0 && disk.fault == DISK_KILLS) raise(SIGKILL);
        if (left == 0) return fail_with(ENOSPC);
        if (size > left) size = left;
    }
    const ssize_t put = real_pwrite(file, bytes, size, at);
    if (put > 0) disk.written += (size_t)put;
    return put;
}

int wrapped_fsync(int file) {
    (void)file;
    return disk.fault == DISK_FULL_AT_SYNC && disk.written > disk.room ? fail_with(ENOSPC) : 0;
}

void heed_permissions(bool heed) {
    struct __user_cap_header_struct header = {_LINUX_CAPABILITY_VERSION_3};
    struct __user_cap_data_struct sets[_LINUX_CAPABILITY_U32S_3] = {{0}};
    if (syscall(SYS_capget, &header, sets) != 0) return;
    sets[0].effective = sets[0].permitted & ~(heed ? 1U << CAP_DAC_OVERRIDE : 0U);
    (void)syscall(SYS_capset, &header, sets);
}
