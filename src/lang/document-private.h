/* The inside of a document, for the parser and the edits. */
#pragma once

#include "base/arena.h"
#include "lang/document.h"
#include "lang/outline.h"

/* Every document is the first member of one of these, which its references count. */
typedef struct {
    SxDocument document;
    SxOutline outline;
    SxArena arena;
} SxDocumentStorage;

/* An empty one with the default settings, for the parser to fill. */
SxDocument *sx_document_new(void);

/* Gives a document that is being read its panels: one of each kind, in the order of the kinds. */
void sx_document_set_panels(SxDocument *self, SxPanel panels[SX_N_PANEL_KINDS]);

const SxOutline *sx_document_get_outline(const SxDocument *self);

/* Leaves the text's own overlays unchecked: they are never drawn, and could nest without end. */
SxDocument *sx_document_parse_overlay(const char *text, GError **error);

/* Its word after `section`. */
const char *sx_sense_name(int sense);
