#include "app/document/history.h"

#define MAX_REVISIONS 500

struct SxHistory {
    GArray *revisions;
    guint current;
};

static SxRevision
revision_copy(const SxRevision *revision)
{
    return (SxRevision){
        .text = g_strdup(revision->text),
        .original = revision->original ? sx_document_ref(revision->original) : NULL,
        .preset = revision->preset,
    };
}

static void
revision_clear(gpointer data)
{
    SxRevision *revision = data;

    g_free(revision->text);
    g_clear_pointer(&revision->original, sx_document_unref);
}

SxHistory *
sx_history_new(const SxRevision *first)
{
    SxHistory *self = g_new0(SxHistory, 1);
    SxRevision copy = revision_copy(first);

    self->revisions = g_array_new(FALSE, FALSE, sizeof(SxRevision));
    g_array_set_clear_func(self->revisions, revision_clear);
    g_array_append_val(self->revisions, copy);
    return self;
}

void
sx_history_free(SxHistory *self)
{
    g_array_unref(self->revisions);
    g_free(self);
}

const SxRevision *
sx_history_get_current(const SxHistory *self)
{
    return &g_array_index(self->revisions, SxRevision, self->current);
}

void
sx_history_record(SxHistory *self, const SxRevision *revision, gboolean amend)
{
    SxRevision copy = revision_copy(revision);

    g_array_set_size(self->revisions, amend ? self->current : self->current + 1);
    g_array_append_val(self->revisions, copy);
    if (self->revisions->len > MAX_REVISIONS)
        g_array_remove_index(self->revisions, 0);
    self->current = self->revisions->len - 1;
}

gboolean
sx_history_can_move(const SxHistory *self, int steps)
{
    int target = (int)self->current + steps;

    return target >= 0 && target < (int)self->revisions->len;
}

void
sx_history_move(SxHistory *self, int steps)
{
    g_return_if_fail(sx_history_can_move(self, steps));

    self->current += steps;
}
