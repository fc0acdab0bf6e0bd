/* Other tools' adaptive methods never get past a line on which an orbit slides. */
#pragma once

#include "lang/document.h"

/* Whether the orbit from @start slides. It misses sliding that begins after some thousand steps. */
gboolean sx_script_orbit_slides(SxDocument *document, const double *start);
