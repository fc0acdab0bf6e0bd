/* A reader under test. Each fuzz-NAME.c is one, and is linked with either driver. */
#pragma once

#include "base/source.h"

/* Inputs that the reader accepts, as strings. */
GStrv sx_fuzz_seeds(void);

/* Aborts unless the outcome is sound. TRUE if the input was accepted. */
gboolean sx_fuzz_read(const guint8 *data, gsize size);

/* The input as a file's text is read; NULL if it is none. */
char *sx_fuzz_decode(const guint8 *data, gsize size);

/* The error must be one line, and point into @text. */
void sx_fuzz_check_error(const GError *error, const char *text);
