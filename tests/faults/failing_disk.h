/* The disk as the core sees it in this test. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum disk_fault { DISK_SOUND, DISK_FULL, DISK_FULL_AT_SYNC, DISK_KILLS } disk_fault;

typedef struct failing_disk {
    disk_fault fault;
    size_t room; /* the bytes that it takes before the fault */
    size_t written;
    bool no_unnamed_files; /* as on NFS */
} failing_disk;

extern failing_disk disk;

/* Makes permissions bind root too, or no longer. Anyone else is bound already. */
void heed_permissions(bool heed);
