/* The driver's compiled programs, kept in the context's cache folder under a hash of their source
 * and the driver. A missing, damaged or refused file only means compiling again. */
#pragma once

#include "render/device.h"

bool program_binary_load(const device *dev, GLuint program, uint64_t hash);
void program_binary_save(const device *dev, GLuint program, uint64_t hash);
