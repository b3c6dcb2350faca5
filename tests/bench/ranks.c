/* Bakes a scene on 1, 2 and 8 ranks, which are threads here, and prints the processor time of the
 * busiest: what a machine for each rank would take, with a network that costs nothing. */
#include <lightwarp/lightwarp.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MOST_RANKS = 8 };

typedef struct bench_rank {
    lw_bake_ranks ranks;
    lw_baker *baker;
    uint8_t *bytes;
    double seconds, merged_bytes;
} bench_rank;

static bench_rank all[MOST_RANKS];
static pthread_barrier_t barrier;

static void check(lw_result result, const lw_error *err) {
    if (result == LW_OK) return;
    fprintf(stderr, "%s\n", err->message);
    exit(1);
}

static double thread_seconds(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static bool merge(void *user, void *bytes, size_t size) {
    bench_rank *own = user;
    own->seconds += thread_seconds();
    own->merged_bytes += (double)size;
    own->bytes = bytes;
    pthread_barrier_wait(&barrier);
    for (uint32_t i = 1; own == all && i < own->ranks.rank_count; i++) {
        for (size_t at = 0; at < size; at++) own->bytes[at] |= all[i].bytes[at];
    }
    for (uint32_t i = 1; own == all && i < own->ranks.rank_count; i++)
        memcpy(all[i].bytes, bytes, size);
    pthread_barrier_wait(&barrier);
    own->seconds -= thread_seconds();
    return true;
}

static void *run_rank(void *user) {
    bench_rank *own = user;
    lw_error err;
    check(lw_baker_run(own->baker, NULL, NULL, &err), &err);
    own->seconds += thread_seconds();
    return NULL;
}

static double busiest_seconds(const lw_scene *scene, uint32_t count) {
    lw_error err;
    pthread_t threads[MOST_RANKS];
    pthread_barrier_init(&barrier, NULL, count);
    for (uint32_t i = 0; i < count; i++) {
        all[i] = (bench_rank){{sizeof(lw_bake_ranks), i, count, merge, &all[i]}};
        check(lw_baker_create(scene, false, &all[i].baker, &err), &err);
        check(lw_baker_set_ranks(all[i].baker, &all[i].ranks, &err), &err);
        if (pthread_create(&threads[i], NULL, run_rank, &all[i]) != 0) exit(1);
    }
    double most = 0;
    for (uint32_t i = 0; i < count; i++) {
        pthread_join(threads[i], NULL);
        lw_baker_destroy(all[i].baker);
        if (all[i].seconds > most) most = all[i].seconds;
    }
    pthread_barrier_destroy(&barrier);
    return most;
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fprintf(stderr, "Usage: %s SCENE SAMPLES\n", argv[0]);
        return 2;
    }
    lw_error err;
    lw_context *context = NULL;
    lw_scene *scene = NULL;
    lw_bake_desc settings = lw_bake_defaults();
    const lw_context_desc desc = {.struct_size = sizeof desc, .threads = 1};
    check(lw_context_create(&desc, &context, &err), &err);
    check(lw_scene_load(context, argv[1], &scene, &err), &err);
    check(lw_scene_get_bake_settings(scene, &settings, &err), &err);
    settings.samples = (uint32_t)strtoul(argv[2], NULL, 10);
    check(lw_scene_set_bake_settings(scene, &settings, &err), &err);

    const double alone = busiest_seconds(scene, 1);
    printf("1 rank: %.2f s\n", alone);
    for (uint32_t count = 2; count <= MOST_RANKS; count *= 4) {
        const double seconds = busiest_seconds(scene, count);
        /* Amdahl's law, solved for the share that divides. */
        const double divided = (1 - seconds / alone) * count / (count - 1);
        printf("%u ranks: %.2f s, %.2f times as fast; %.1f%% divides; %.0f MB merged\n", count,
               seconds, alone / seconds, 100 * divided, all[0].merged_bytes / 1e6);
    }
    lw_scene_destroy(scene);
    lw_context_destroy(context);
    return 0;
}
