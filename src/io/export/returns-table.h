/* The returns to a section as CSV: a row for each, with its orbit, its time and its coordinates. */
#pragma once

#include "analysis/cycles/returns.h"

char *sx_returns_table_format(const SxReturns *returns);
