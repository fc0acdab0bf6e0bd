/* From a command's FILE and options to its document. An option changes the text just as the window
 * would, so `convert` prints what the other commands compute with. */
#pragma once

#include "cli/options.h"
#include "model/system.h"

/* Whether @name is a file or a model in the gallery. A file comes first. */
gboolean sx_load_can_find(const char *name);
GPtrArray *sx_load_gallery_names(void);

/* These fail with a G_OPTION_ERROR or an SX_SOURCE_ERROR. */
SxDocument *sx_load_document(const SxOptions *options, GError **error);
SxSystem *sx_load_system(const SxOptions *options, GError **error);
