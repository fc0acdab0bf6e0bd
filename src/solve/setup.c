#include "solve/setup.h"

#include <gsl/gsl_errno.h>

void
sx_solve_setup(void)
{
    gsl_set_error_handler_off();
}
