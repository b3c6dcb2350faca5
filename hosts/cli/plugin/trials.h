/* What `plugin check` puts a plugin through. It prints each step, and sets an alarm for it. */
#pragma once

#include "cli/usage/options.h"

lw_result trials_run(const cli_options *options, lw_error *err);
