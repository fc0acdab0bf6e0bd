#include "base/setup.h"

#include "base/platform/platform.h"

#include <gsl/gsl_errno.h>

#define KEPT_BYTES (16 << 20)

void
sx_process_setup(void)
{
    gsl_set_error_handler_off();

    /* Each frame of a drag frees its orbits and records new ones. Were that memory handed back
     * to the kernel, the page faults would cost as much as the orbits. */
    sx_platform_keep_free_memory(KEPT_BYTES / 4, KEPT_BYTES);
}
