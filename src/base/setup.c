#include "base/setup.h"

#include <gsl/gsl_errno.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#define KEPT_BYTES (16 << 20)

void
sx_process_setup(void)
{
    gsl_set_error_handler_off();
#ifdef __GLIBC__
    /* Each frame of a drag frees its orbits and records new ones. Were that memory handed back
     * to the kernel, the page faults would cost as much as the orbits. */
    mallopt(M_TRIM_THRESHOLD, KEPT_BYTES);
    mallopt(M_MMAP_THRESHOLD, KEPT_BYTES / 4);
#endif
}
