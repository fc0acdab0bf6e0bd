/* Undo and redo, as a list of whole texts with a current position. */
#pragma once

#include "lang/document.h"

typedef struct {
    char *text;
    SxDocument *original; /* NULL until there has been a good text */
    int preset;
} SxRevision;

typedef struct SxHistory SxHistory;

/* Revisions are copied. */
SxHistory *sx_history_new(const SxRevision *first);
void sx_history_free(SxHistory *self);

const SxRevision *sx_history_get_current(const SxHistory *self);

/* Drops what could be redone. With @amend, @revision replaces the current one, so that both
 * are one step. */
void sx_history_record(SxHistory *self, const SxRevision *revision, gboolean amend);

/* @steps is negative to undo. */
gboolean sx_history_can_move(const SxHistory *self, int steps);
void sx_history_move(SxHistory *self, int steps);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxHistory, sx_history_free)
