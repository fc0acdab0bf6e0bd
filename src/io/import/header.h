/* What the header of a column names. Letter case, accents and a unit in brackets do not count. */
#pragma once

#include <glib.h>

/* @name may be NULL. */
gboolean sx_header_is_like(const char *header, const char *name);
gboolean sx_header_is_time(const char *header);
