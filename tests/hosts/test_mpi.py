"""`lightwarp-mpi` under Open MPI's mpirun, with local ranks on shared memory."""

import contextlib
import os
import shutil
import signal
import sys
import unittest
from pathlib import Path

from harness import BUILD, PATIENCE_SECONDS, Finished
from long_bakes import OFTEN, LongBakeTest

PROGRAM = BUILD / "bin/lightwarp-mpi"
MPIRUN = shutil.which("mpirun.openmpi")
SUPPRESSIONS = Path(__file__).with_name("open_mpi.supp")
BAKE = (PROGRAM, "bake", "--threads=1")
OPEN_MPI_SETTINGS = {
    "pml": "ob1", "btl": "self,vader", "osc": "sm", "btl_vader_single_copy_mechanism": "none",
    "plm": "isolated", "oob_tcp_if_include": "lo", "if_base_do_not_resolve": "1",
    "mpi_yield_when_idle": "1", "odls_base_sigkill_timeout": "0",
}


class Mpi(LongBakeTest):
    def setUp(self) -> None:
        super().setUp()
        self.environment |= {f"OMPI_MCA_{name}": value for name, value in OPEN_MPI_SETTINGS.items()}
        # hwloc's plugins would look for displays and GPUs.
        self.environment |= {"HWLOC_PLUGINS_PATH": str(self.folder / "none"),
                             "TMPDIR": str(self.folder)}
        if os.environ.get("CFLAGS"):
            # A library that is unloaded cannot be named in a suppression.
            self.environment |= {
                "OMPI_MCA_mca_base_env_list": "LD_PRELOAD=libpmix.so.2",
                "LSAN_OPTIONS": f"suppressions={SUPPRESSIONS}:print_suppressions=0"}
        self.launcher = (str(MPIRUN), "--allow-run-as-root", "--oversubscribe", "--bind-to", "none",
                         "--quiet", "--timeout", str(PATIENCE_SECONDS - 10))

    def mpirun(self, *arguments: str | Path, status: int = 0) -> Finished:
        return self.execute(*self.launcher, *arguments, status=status)

    def test_two_and_three_ranks_give_the_single_bake(self) -> None:
        for count in ("2", "3"):
            done = self.mpirun("-n", count, *BAKE, "scene.json")
            self.assertRegex(done.stdout, rf"\Ascene.lwbake: baked .* on {count} ranks.*\n(  .*\n)+\Z")
            self.assertRegex(done.stderr, r"\A(baking: \d+%.*\n){1,5}\Z")
            self.assert_equals_the_unbroken_bake()
            self.bake_file.unlink()

    def test_a_killed_job_resumes_on_another_number_of_ranks(self) -> None:
        note_pid = ("sh", "-c", 'echo $$ > "pid$OMPI_COMM_WORLD_RANK" && exec "$@"', "sh")

        def kill_rank_0(_: object) -> None:
            with contextlib.suppress(ProcessLookupError):
                os.kill(int((self.folder / "pid0").read_text()), signal.SIGKILL)

        self.stop_part_way(kill_rank_0, *self.launcher, "-n", "2", *note_pid, *BAKE, "scene.json", OFTEN)
        self.assertEqual(self.mpirun("-n", "3", *BAKE, "scene.json").stderr.count("resuming from"), 1)
        self.assert_equals_the_unbroken_bake()

    def test_one_odd_rank_ends_all_with_one_message(self) -> None:
        for words, status, message in (
                ("scene.json --samples=8", 1, "scene.json: rank 1 differs .* other bake settings"),
                ("lost.json", 1, "rank 1: .*lost.json"),
                ("scene.json --samples=many", 2, "rank 1: --samples")):
            done = self.mpirun("-n", "1", *BAKE, "scene.json", ":", "-n", "1", *BAKE, *words.split(),
                               status=status)
            self.assertRegex(done.stderr, rf"\Alightwarp-mpi[ a-z]*: {message}")
            self.assertEqual(done.stderr.count("rank 1"), 1)
            self.assertFalse(self.bake_file.exists())

    def test_help_needs_no_launcher_and_lists_the_options_of_bake(self) -> None:
        own, plain = self.execute(PROGRAM, "--help").stdout, self.lightwarp("bake", "--help").stdout
        self.assertIn("Usage: lightwarp-mpi bake [SCENE]", own)
        self.assertEqual(own.split("Options:")[1], plain.split("Options:")[1])


if __name__ == "__main__":
    if not MPIRUN or not PROGRAM.exists():
        print("skipped: needs Open MPI")
        sys.exit(77)
    unittest.main()
