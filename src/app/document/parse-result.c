#include "app/document/parse-result.h"

#include "analysis/ranges/auto-range.h"
#include "lang/edit/edit.h"
#include "portrait/plane/plane.h"

SxParseResult
sx_parse_result_new(const char *text, SxSystem *before)
{
    SxParseResult self = {NULL};
    g_autoptr(SxDocument) document = sx_document_parse(text, &self.error);

    if (!document)
        return self;
    if (before && sx_auto_range_applies(before) &&
        document->model.n_variables == sx_system_get_dimension(before))
        self.system = sx_document_compile_like(document, before, &self.error);
    else
        self.system = sx_document_compile_with_auto_range(document, &self.error);
    return self;
}

static gboolean
has_automatic_ranges_like(SxParseResult self, const SxSystem *before)
{
    return self.system && before && sx_auto_range_applies(self.system) &&
           sx_system_get_dimension(self.system) == sx_system_get_dimension(before);
}

char *
sx_parse_result_keep_view(SxParseResult self, const SxSystem *before)
{
    if (!has_automatic_ranges_like(self, before))
        return NULL;

    const SxDocument *document = sx_document_of(self.system);
    const SxRange *box = sx_system_get_box(self.system), *kept = sx_system_get_box(before);
    SxViewAxis axes[G_N_ELEMENTS(document->portrait->view)];
    gboolean moves = FALSE;

    memcpy(axes, document->portrait->view, sizeof axes);
    for (SxViewAxis *axis = axes; axis < axes + document->portrait->n_view_axes; axis++) {
        guint i = axis->coordinate;

        if (axis->has_range || i >= document->model.n_variables ||
            document->model.variables[i].has_range || sx_range_equal(box[i], kept[i]))
            continue;
        axis->range = sx_plane_variable_range(kept[i], axis->log);
        axis->has_range = moves = TRUE;
    }
    return moves ? sx_edit_set_view(document, axes, document->portrait->n_view_axes) : NULL;
}

gboolean
sx_parse_result_moves_starts(SxParseResult self, const SxSystem *before)
{
    if (!has_automatic_ranges_like(self, before))
        return FALSE;

    const SxDocument *now = sx_document_of(self.system);
    const SxDocument *then = sx_document_of(before);
    SxSearch old = {self.system, sx_system_get_box(before)};
    gboolean moves = now->study.n_starts != then->study.n_starts;

    for (guint k = 0; k < MIN(now->model.n_parameters, then->model.n_parameters); k++) {
        if (now->model.parameters[k].value != then->model.parameters[k].value)
            return FALSE;
    }
    for (guint k = 0; k < now->study.n_starts; k++) {
        const double *state = now->study.starts[k].state;

        for (guint axis = 0; axis < now->portrait->n_view_axes; axis++) {
            guint i = now->portrait->view[axis].coordinate;

            if (i < now->model.n_variables &&
                (state[i] < old.box[i].lo || state[i] > old.box[i].hi))
                return FALSE;
        }
        moves |= k < then->study.n_starts &&
                 sx_search_distance(&old, state, then->study.starts[k].state) > 0;
    }
    return moves;
}

void
sx_parse_result_clear(SxParseResult *self)
{
    g_clear_pointer(&self->system, sx_system_unref);
    g_clear_error(&self->error);
}
