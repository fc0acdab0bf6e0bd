/* A box round the equilibria, for a document that leaves some of its ranges unsaid. */
#pragma once

#include "model/system.h"

/* Whether the model is small, and has a variable without a range. */
gboolean sx_framing_applies(SxSystem *system);

/* Like sx_system_new(), and for a small model some milliseconds slower. */
SxSystem *sx_system_new_framed(SxDocument *document, GError **error);
