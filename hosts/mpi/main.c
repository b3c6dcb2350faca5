/* `lightwarp bake`, shared among the processes that mpirun or srun starts. */
#include <limits.h>
#include <mpi.h>
#include <string.h>

#include "cli/commands/bake.h"
#include "cli/commands/commands.h"
#include "cli/usage/help.h"
#include "cli/usage/status.h"
#include "common/failure.h"

/* Open MPI never frees much of what it allocates as it starts and stops. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#define EXCUSING_LEAKS(call) (__lsan_disable(), (void)(call), __lsan_enable())
#else
#define EXCUSING_LEAKS(call) (void)(call)
#endif

static bool merge(void *user, void *bytes, size_t size) {
    (void)user;
    return MPI_Allreduce(MPI_IN_PLACE, bytes, (int)size, MPI_BYTE, MPI_BOR, MPI_COMM_WORLD) ==
           MPI_SUCCESS;
}

static lw_result agree(const lw_bake_ranks *ranks, lw_result own, lw_error *err) {
    int first_failed = own == LW_OK ? INT_MAX : (int)ranks->rank;
    MPI_Allreduce(MPI_IN_PLACE, &first_failed, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
    if (first_failed == INT_MAX) return LW_OK;
    lw_error cause = *err;
    MPI_Bcast(&cause, sizeof cause, MPI_BYTE, first_failed, MPI_COMM_WORLD);
    return first_failed == 0 ? FAILURE(err, cause.code, "%s", cause.message)
                             : FAILURE(err, cause.code, "rank %d: %s", first_failed, cause.message);
}

static bake_processes join_world(void) {
    int rank = 0;
    int count = 1;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &count);
    return (bake_processes){{sizeof(lw_bake_ranks), (uint32_t)rank, (uint32_t)count, merge}, agree};
}

static int bake(const cli_command *command, int count, char *const *words) {
    const bake_processes world = join_world();
    const bool speaks = world.ranks.rank == 0;
    cli_options options = {0};
    lw_error err = {0};
    lw_result usage = strcmp(words[0], command->name) == 0
                          ? options_parse(&command->syntax, count - 1, words + 1, &options, &err)
                          : FAILURE(&err, LW_ERR_ARGUMENT, "unknown command \"%s\"", words[0]);
    if (usage == LW_OK) usage = command->check(&options, &err);

    int status = STATUS_DONE;
    if (agree(&world.ranks, usage, &err) != LW_OK) {
        if (speaks) help_wrong_usage(stderr, command, err.message);
        status = STATUS_USAGE;
    } else if (bake_in_processes(&options, &world, &err) != LW_OK) {
        if (speaks) fprintf(stderr, "%s: %s\n", command->program, err.message);
        status = STATUS_FAILED;
    }
    options_free(&options);
    return status;
}

int main(int argc, char **argv) {
    cli_command command = bake_command;
    command.program = "lightwarp-mpi";
    command.details = "Does what 'lightwarp bake' does, with the same result, shared among the\n"
                      "processes of an MPI job. Start one on each machine:\n\n"
                      "  mpirun --map-by ppr:1:node --bind-to none lightwarp-mpi bake level.json";
    if (argc < 2 || asks_for_help(argc - 1, argv + 1)) {
        help_command(argc < 2 ? stderr : stdout, &command);
        return argc < 2 ? STATUS_USAGE : STATUS_DONE;
    }
    if (strcmp(argv[1], "--version") == 0) {
        printf("%s %s\n", command.program, lw_version());
        return STATUS_DONE;
    }

    int thread_support = 0;
    EXCUSING_LEAKS(MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &thread_support));
    const int status = bake(&command, argc - 1, argv + 1);
    /* The launcher kills the job once any rank exits with a failure, so none may until rank 0 has
     * had its say. */
    fflush(stdout);
    MPI_Barrier(MPI_COMM_WORLD);
    EXCUSING_LEAKS(MPI_Finalize());
    return status;
}
