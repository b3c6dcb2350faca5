/* The programs' exit status. */
#pragma once

enum { STATUS_DONE = 0, STATUS_FAILED = 1, STATUS_USAGE = 2 };
