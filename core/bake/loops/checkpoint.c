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

struct bake_checkpoint {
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

bake_checkpoint *checkpoint_create(const lw_context *context, const char *path, float interval) {
    bake_checkpoint *checkpoint = array_new(1, sizeof *checkpoint);
    if (!checkpoint) return NULL;
    checkpoint->context = context;
    checkpoint->interval = interval;
    text_append(&checkpoint->path, path);
    text_printf(&checkpoint->draft_path, "%s.part", path);
    if (!checkpoint->path.failed && !checkpoint->draft_path.failed) return checkpoint;
    checkpoint_destroy(checkpoint);
    return NULL;
}

void checkpoint_destroy(bake_checkpoint *checkpoint) {
    if (!checkpoint) return;
    os_file_close(checkpoint->file);
    if (checkpoint->is_draft) os_remove(checkpoint->draft_path.chars);
    text_free(&checkpoint->path);
    text_free(&checkpoint->draft_path);
    free(checkpoint);
}

float checkpoint_interval(const bake_checkpoint *checkpoint) {
    return checkpoint->interval;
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

static void seek_round(bake_checkpoint *checkpoint, uint64_t offset) {
    checkpoint->replayed_length = offset;
    if (checkpoint_next(checkpoint) && !read_entry(checkpoint->file, offset, &checkpoint->next))
        checkpoint_discard(checkpoint);
}

void checkpoint_open(bake_checkpoint *checkpoint, const bake_identity *identity) {
    checkpoint->start_time = checkpoint->save_time = os_seconds();
    os_remove(checkpoint->draft_path.chars); /* a killed run's */
    lw_error cause;
    lw_result result = os_file_open(checkpoint->path.chars, false, &checkpoint->file, &cause);
    if (result == LW_OK) result = verify(checkpoint->file, identity, &checkpoint->header, &cause);
    checkpoint->resumed = result == LW_OK;
    if (checkpoint->resumed) {
        log_note(checkpoint->context, "resuming from %s, which has %u%% of the bake",
                 checkpoint->path.chars, (unsigned)checkpoint->header.percent_done);
    } else {
        if (result != LW_ERR_NOT_FOUND)
            log_warning(checkpoint->context, "%s: the checkpoint is ignored: %s",
                        checkpoint->path.chars, cause.message);
        os_file_close(checkpoint->file);
        checkpoint->file = NULL;
        checkpoint->header = (file_header){.identity = *identity, .length = sizeof(file_header)};
        memcpy(checkpoint->header.magic, MAGIC, sizeof MAGIC);
    }
    checkpoint->saved_length = checkpoint->header.length;
    seek_round(checkpoint, sizeof(file_header));
}

const round_label *checkpoint_next(const bake_checkpoint *checkpoint) {
    return checkpoint->replayed_length < checkpoint->header.length ? &checkpoint->next.label : NULL;
}

bool checkpoint_replay(bake_checkpoint *checkpoint, void *results,
                       bool (*approve)(const void *user), const void *user) {
    if (!read_results(checkpoint->file, &checkpoint->header, checkpoint->replayed_length,
                      &checkpoint->next, results) ||
        !approve(user)) {
        checkpoint_discard(checkpoint);
        return false;
    }
    seek_round(checkpoint,
               checkpoint->replayed_length + sizeof checkpoint->next + checkpoint->next.label.size);
    return true;
}

void checkpoint_discard(bake_checkpoint *checkpoint) {
    log_warning(checkpoint->context,
                "%s: the rest of the checkpoint is ignored: it does not fit the bake",
                checkpoint->path.chars);
    checkpoint->header.length = checkpoint->replayed_length;
    checkpoint->saved_length = 0;
}

/* Writing */

bool checkpoint_is_recording(const bake_checkpoint *checkpoint) {
    if (checkpoint->unwritable || checkpoint_next(checkpoint)) return false;
    return checkpoint->resumed ||
           os_seconds() - checkpoint->start_time >= fminf(checkpoint->interval, UNRECORDED_SECONDS);
}

static lw_result save(bake_checkpoint *checkpoint, lw_error *err) {
    if (checkpoint->header.length == checkpoint->saved_length) return LW_OK;
    checkpoint->header.checksum = header_checksum(&checkpoint->header);
    TRY(os_file_sync(checkpoint->file, err));
    TRY(os_file_write(checkpoint->file, 0, &checkpoint->header, sizeof checkpoint->header, err));
    TRY(os_file_sync(checkpoint->file, err));
    if (checkpoint->is_draft)
        TRY(os_rename(checkpoint->draft_path.chars, checkpoint->path.chars, err));
    checkpoint->is_draft = false;
    checkpoint->saved_length = checkpoint->header.length;
    checkpoint->save_time = os_seconds();
    return LW_OK;
}

static lw_result append(bake_checkpoint *checkpoint, const round_label *label, const void *results,
                        lw_error *err) {
    if (!checkpoint->file) {
        TRY(os_file_open(checkpoint->draft_path.chars, true, &checkpoint->file, err));
        checkpoint->is_draft = true;
    }
    const round_entry entry = {*label, round_checksum(&checkpoint->header, label, results)};
    const uint64_t offset = checkpoint->header.length;
    TRY(os_file_write(checkpoint->file, offset, &entry, sizeof entry, err));
    TRY(os_file_write(checkpoint->file, offset + sizeof entry, results, label->size, err));
    checkpoint->header.length = checkpoint->replayed_length = offset + sizeof entry + label->size;
    return LW_OK;
}

static void give_up_writing(bake_checkpoint *checkpoint, const lw_error *cause) {
    log_warning(checkpoint->context, "%s: cannot write the checkpoint, so no more work is kept: %s",
                checkpoint->path.chars, cause->message);
    checkpoint->unwritable = true;
    /* A full disk needs the room for the bake itself. */
    os_file_close(checkpoint->file);
    checkpoint->file = NULL;
    if (checkpoint->is_draft) os_remove(checkpoint->draft_path.chars);
    checkpoint->is_draft = false;
}

void checkpoint_record(bake_checkpoint *checkpoint, const round_label *label, const void *results,
                       float done) {
    lw_error cause;
    checkpoint->header.percent_done = (uint64_t)(100.0f * done);
    lw_result result = append(checkpoint, label, results, &cause);
    if (result == LW_OK && os_seconds() - checkpoint->save_time >= checkpoint->interval)
        result = save(checkpoint, &cause);
    if (result != LW_OK) give_up_writing(checkpoint, &cause);
}

void checkpoint_save_unfinished(bake_checkpoint *checkpoint) {
    if (!checkpoint->file) return;
    lw_error cause;
    if (save(checkpoint, &cause) != LW_OK)
        give_up_writing(checkpoint, &cause);
    else
        log_note(checkpoint->context, "%s has %u%% of the bake; bake again to resume",
                 checkpoint->path.chars, (unsigned)checkpoint->header.percent_done);
}
