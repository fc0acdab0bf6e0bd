/* A copy of unsaved work in the user's state folder, which outlives a crash or a kill. Its owner
 * holds a lock on it, so one without a lock has been abandoned. Main thread only. */
#pragma once

#include <gio/gio.h>

typedef struct {
    char *title;
    char *text;
    char *uri; /* of the document's own file; "" if it has none */
} SxDraftContents;

typedef struct SxDraft SxDraft;

/* Nothing is on disk until it is written. */
SxDraft *sx_draft_new(void);

/* Takes over the newest abandoned draft; NULL if there is none. */
SxDraft *sx_draft_adopt(void);

/* Waits for the writing to end. What is on disk stays, abandoned. */
void sx_draft_free(SxDraft *self);

/* As an adopted draft was found. */
const SxDraftContents *sx_draft_get_contents(const SxDraft *self);

/* Both happen in the background, and the later one wins. A failure only loses this safety net. */
void sx_draft_write(SxDraft *self, const SxDraftContents *contents);
void sx_draft_erase(SxDraft *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxDraft, sx_draft_free)
