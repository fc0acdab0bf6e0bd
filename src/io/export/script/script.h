/* A model with its values and starts, as a script for another tool. Run, it prints the first orbit.
 */
#pragma once

#include "lang/document.h"

typedef enum {
    SX_SCRIPT_PYTHON,
    SX_SCRIPT_R,
    SX_SCRIPT_XPPAUT,
    SX_N_SCRIPT_LANGUAGES,
} SxScriptLanguage;

/* Without the dot. */
const char *sx_script_extension(SxScriptLanguage language);

/* Fails with G_IO_ERROR_NOT_SUPPORTED, and names what the language cannot express. */
char *sx_script_export(SxDocument *document, SxScriptLanguage language, GError **error);
