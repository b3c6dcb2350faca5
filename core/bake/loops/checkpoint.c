/* The file is a header, then each round's entry and results, in this machine's byte order. Rounds
 * are only appended, and count once the header's length takes them in, so a save is one small write
 * and a kill at any moment leaves the last save whole. Until its first save the file has another
 * name. */
#include "bake/loops/checkpoint.h"

#include <stdlib.h>

#include "base/hash.h"
#include "base/os.h"
#include "base/text.h"

/* The first work is cheaper to do again than to keep, and so a short bake writes nothing. */
#define UNRECORDED_SECONDS 2.0f

static const char MAGIC[8] = "\x89LWCKPT\n";

typedef struct file_header {
    char magic[8];
    bake_identity identity;
    uint64_t length;
    uint64_t percent_done;
    uint64_t checksum; /* of the fields above */
} file_header;

typedef struct round_entry {
    round_label label;
    uint64_t checksum; /* of the identity, the label and the results */
} round_entry;

struct checkpoint {
    const lw_context *context;
    text path, draft_path;
    float interval;
    double start_time, save_time;
    os_file *file; /* NULL until there is something in it */
    bool is_draft, resumed, unwritable;
    file_header header; /* as it will next be saved */
    uint64_t saved_length;
    uint64_t replayed_length; /* `next` starts here; the whole length once all is replayed */
    round_entry next;
};

checkpoint *checkpoint_create(const lw_context *context, const char *path, float interval) {
    checkpoint *store = array_new(1, sizeof *store);
    if (!store) return NULL;
    store->context = context;
    store->interval = interval;
    text_append(&store->path, path);
    text_printf(&store->draft_path, "%s.part", path);
    if (!store->path.failed && !store->draft_path.failed) return store;
    checkpoint_destroy(store);
    return NULL;
}

void checkpoint_destroy(checkpoint *store) {
    if (!store) return;
    os_file_close(store->file);
    if (store->is_draft) os_remove(store->draft_path.chars);
    text_free(&store->path);
    text_free(&store->draft_path);
    free(store);
}

float checkpoint_interval(const checkpoint *store) {
    return store->interval;
}

static uint64_t header_checksum(const file_header *header) {
    return hash_bytes(0, header, offsetof(file_header, checksum));
}

static uint64_t round_checksum(const file_header *header, const round_label *label,
                               const void *results) {
    const uint64_t seed = hash_bytes(0, &header->identity, sizeof header->identity);
    return hash_bytes(hash_bytes(seed, label, sizeof *label), results, label->size);
}

/* Reading */

static bool read_entry(os_file *file, uint64_t offset, round_entry *out) {
    return os_file_read(file, offset, out, sizeof *out) && out->label.size <= MOST_ROUND_BYTES;
}

static bool read_results(os_file *file, const file_header *header, uint64_t offset,
                         const round_entry *entry, void *results) {
    return os_file_read(file, offset + sizeof *entry, results, entry->label.size) &&
           round_checksum(header, &entry->label, results) == entry->checksum;
}

static lw_result verify(os_file *file, const bake_identity *identity, file_header *header,
                        lw_error *err) {
    if (!os_file_read(file, 0, header, sizeof *header) ||
        memcmp(header->magic, MAGIC, sizeof MAGIC) != 0 ||
        header_checksum(header) != header->checksum)
        return FAIL(err, LW_ERR_FORMAT, "it is damaged");
    const char *difference = identity_difference(identity, &header->identity);
    if (difference) return FAIL(err, LW_ERR_STALE, "it was made with %s", difference);
    void *results = malloc(MOST_ROUND_BYTES);
    if (!results) return FAIL_MEMORY(err);
    uint64_t offset = sizeof *header;
    round_entry entry;
    while (offset < header->length && read_entry(file, offset, &entry) &&
           read_results(file, header, offset, &entry, results))
        offset += sizeof entry + entry.label.size;
    free(results);
    return offset == header->length ? LW_OK : FAIL(err, LW_ERR_FORMAT, "it is damaged");
}

static void seek_round(checkpoint *store, uint64_t offset) {
    store->replayed_length = offset;
    if (checkpoint_next(store) && !read_entry(store->file, offset, &store->next))
        checkpoint_discard(store);
}

void checkpoint_open(checkpoint *store, const bake_identity *identity) {
    store->start_time = store->save_time = os_seconds();
    os_remove(store->draft_path.chars); /* a killed run's */
    lw_error cause;
    lw_result result = os_file_open(store->path.chars, false, &store->file, &cause);
    if (result == LW_OK) result = verify(store->file, identity, &store->header, &cause);
    store->resumed = result == LW_OK;
    if (store->resumed) {
        log_note(store->context, "resuming from %s, which has %u%% of the bake", store->path.chars,
                 (unsigned)store->header.percent_done);
    } else {
        if (result != LW_ERR_NOT_FOUND)
            log_warning(store->context, "%s: the checkpoint is ignored: %s", store->path.chars,
                        cause.message);
        os_file_close(store->file);
        store->file = NULL;
        store->header = (file_header){.identity = *identity, .length = sizeof(file_header)};
        memcpy(store->header.magic, MAGIC, sizeof MAGIC);
    }
    store->saved_length = store->header.length;
    seek_round(store, sizeof(file_header));
}

const round_label *checkpoint_next(const checkpoint *store) {
    return store->replayed_length < store->header.length ? &store->next.label : NULL;
}

bool checkpoint_replay(checkpoint *store, void *results, bool (*approve)(const void *user),
                       const void *user) {
    if (!read_results(store->file, &store->header, store->replayed_length, &store->next, results) ||
        !approve(user)) {
        checkpoint_discard(store);
        return false;
    }
    seek_round(store, store->replayed_length + sizeof store->next + store->next.label.size);
    return true;
}

void checkpoint_discard(checkpoint *store) {
    log_warning(store->context,
                "%s: the rest of the checkpoint is ignored: it does not fit the bake",
                store->path.chars);
    store->header.length = store->replayed_length;
    store->saved_length = 0;
}

/* Writing */

bool checkpoint_is_recording(const checkpoint *store) {
    if (store->unwritable || checkpoint_next(store)) return false;
    return store->resumed ||
           os_seconds() - store->start_time >= fminf(store->interval, UNRECORDED_SECONDS);
}

static lw_result save(checkpoint *store, lw_error *err) {
    if (store->header.length == store->saved_length) return LW_OK;
    store->header.checksum = header_checksum(&store->header);
    TRY(os_file_sync(store->file, err));
    TRY(os_file_write(store->file, 0, &store->header, sizeof store->header, err));
    TRY(os_file_sync(store->file, err));
    if (store->is_draft) TRY(os_rename(store->draft_path.chars, store->path.chars, err));
    store->is_draft = false;
    store->saved_length = store->header.length;
    store->save_time = os_seconds();
    return LW_OK;
}

static lw_result append(checkpoint *store, const round_label *label, const void *results,
                        lw_error *err) {
    if (!store->file) {
        TRY(os_file_open(store->draft_path.chars, true, &store->file, err));
        store->is_draft = true;
    }
    const round_entry entry = {*label, round_checksum(&store->header, label, results)};
    const uint64_t offset = store->header.length;
    TRY(os_file_write(store->file, offset, &entry, sizeof entry, err));
    TRY(os_file_write(store->file, offset + sizeof entry, results, label->size, err));
    store->header.length = store->replayed_length = offset + sizeof entry + label->size;
    return LW_OK;
}

static void give_up_writing(checkpoint *store, const lw_error *cause) {
    log_warning(store->context, "%s: cannot write the checkpoint, so no more work is kept: %s",
                store->path.chars, cause->message);
    store->unwritable = true;
    /* A full disk needs the room for the bake itself. */
    os_file_close(store->file);
    store->file = NULL;
    if (store->is_draft) os_remove(store->draft_path.chars);
    store->is_draft = false;
}

void checkpoint_record(checkpoint *store, const round_label *label, const void *results,
                       float done) {
    lw_error cause;
    store->header.percent_done = (uint64_t)(100.0f * done);
    lw_result result = append(store, label, results, &cause);
    if (result == LW_OK && os_seconds() - store->save_time >= store->interval)
        result = save(store, &cause);
    if (result != LW_OK) give_up_writing(store, &cause);
}

void checkpoint_save_unfinished(checkpoint *store) {
    if (!store->file) return;
    lw_error cause;
    if (save(store, &cause) != LW_OK)
        give_up_writing(store, &cause);
    else
        log_note(store->context, "%s has %u%% of the bake; bake again to resume", store->path.chars,
                 (unsigned)store->header.percent_done);
}
