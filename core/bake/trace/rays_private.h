/* The world's ties to Embree. */
#pragma once

struct tracer;
void tracer_free(struct tracer *rays); /* NULL is allowed */
