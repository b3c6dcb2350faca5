/* The world's ties to Embree. */
#pragma once

struct world_tracer;
void tracer_free(struct world_tracer *tracer); /* NULL is allowed */
