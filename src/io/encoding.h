/* Text as other programs save it: UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ends. */
#pragma once

#include <glib.h>

/* The text as UTF-8 with \n line ends, or NULL if the bytes are no text. */
char *sx_encoding_decode(GBytes *bytes);
