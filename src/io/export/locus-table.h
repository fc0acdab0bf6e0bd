/* The curves of a bifurcation set as CSV, a row for each sample. */
#pragma once

#include "analysis/bifurcations/bifurcation-set.h"

/* The columns are `curve`, `type`, `attracting`, `criticality`, `point`, the two parameters and the
 * variables. */
char *sx_locus_table_format(const SxBifurcationSet *set);
