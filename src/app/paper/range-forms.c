/* The forms for typed limits: of the portrait's axes, and of the time series. */
#include "app/document/viewport.h"
#include "app/paper/form-dialog.h"
#include "app/paper/forms.h"
#include "app/widgets/number-entry.h"
#include "base/number.h"
#include "figure/plots/series.h"
#include "lang/edit/edit-appearance.h"
#include "lang/edit/edit.h"

#include <glib/gi18n.h>

#define MAX_ROWS (SX_MAX_SERIES + 1)
#define NO_RANGE ((SxRange){NAN, NAN})
#define SHOWN_RESOLUTION 200 /* an automatic range is rounded as if it were so many pixels long */

typedef struct {
    int coordinate;
    gboolean log;
    SxRange shown;
    GtkWidget *entries[2];
} Row;

typedef struct {
    SxFormDialog *dialog;
    SxSession *session;
    Row rows[MAX_ROWS];
    guint n_rows;
} RangeForm;

static RangeForm *
form_new(GtkWidget *origin, SxSession *session, GCallback apply)
{
    SxFormDialog *dialog = sx_form_dialog_new(origin, session, _("Limits"));
    RangeForm *self = sx_form_dialog_new_state(dialog, sizeof *self);

    *self = (RangeForm){dialog, session};
    sx_form_dialog_set_action(dialog, _("_Apply"), apply, self);
    sx_form_dialog_set_remark(dialog, _("Leave both ends empty for an automatic range."), FALSE);
    return self;
}

static void
add_row(RangeForm *self, int coordinate, gboolean log, SxRange range)
{
    const SxModel *model = &sx_session_get_document(self->session)->model;
    Row *row = &self->rows[self->n_rows++];

    *row = (Row){coordinate, log, range};
    sx_form_dialog_add_range(
        self->dialog,
        coordinate == SX_DATA_TIME ? _("Time") : sx_model_coordinate_name(model, coordinate), range,
        row->entries);
}

static void
present(RangeForm *self)
{
    gtk_window_present(GTK_WINDOW(self->dialog));
    gtk_widget_grab_focus(self->rows->entries[0]);
}

/* Both ends are NaN for an automatic range. If they are unusable, the dialog says why. */
static gboolean
read_row(RangeForm *self, const Row *row, SxRange *range)
{
    SxNumberEntry *from = SX_NUMBER_ENTRY(row->entries[0]), *to = SX_NUMBER_ENTRY(row->entries[1]);
    const char *complaint = NULL;

    if (!sx_number_entry_commit(from) || !sx_number_entry_commit(to))
        return FALSE;
    *range = (SxRange){sx_number_entry_get_value(from), sx_number_entry_get_value(to)};
    if (!isnan(range->lo) != !isnan(range->hi))
        complaint = _("Give both ends of a range, or neither.");
    else if (range->lo >= range->hi)
        complaint = _("A range runs from the smaller end to the larger.");
    else if (row->log && range->lo <= 0 && !sx_range_equal(*range, row->shown))
        complaint = _("A logarithmic axis needs ends above 0.");
    if (complaint) {
        sx_form_dialog_set_remark(self->dialog, complaint, TRUE);
        gtk_widget_grab_focus(row->entries[0]);
    }
    return !complaint;
}

static void
apply_view(RangeForm *self)
{
    const SxDocument *document = sx_session_get_document(self->session);
    SxViewAxis axes[G_N_ELEMENTS(document->portrait->view)];

    for (guint i = 0; i < self->n_rows; i++) {
        const Row *row = &self->rows[i];
        SxRange range;

        if (!read_row(self, row, &range))
            return;
        axes[i] = (SxViewAxis){row->coordinate, row->log, !isnan(range.lo),
                               row->log ? (SxRange){log10(range.lo), log10(range.hi)} : range};
        /* A log axis may reach beyond what an entry can hold. */
        if (sx_range_equal(range, row->shown) && document->portrait->view[i].has_range)
            axes[i] = document->portrait->view[i];
    }
    sx_form_dialog_finish(self->dialog, sx_edit_set_view(document, axes, self->n_rows));
}

static double
power_of_ten(double exponent)
{
    return g_ascii_strtod(sx_number_format_power(exponent).text, NULL);
}

void
sx_view_form_present(GtkWidget *origin, SxSession *session)
{
    const SxPortraitPanel *portrait = sx_session_get_document(session)->portrait;
    SxPlane plane = sx_session_get_plane(session);
    RangeForm *self = form_new(origin, session, G_CALLBACK(apply_view));

    for (guint i = 0; i < portrait->n_view_axes; i++) {
        SxViewAxis axis = portrait->view[i];

        if (!axis.has_range && i < 2)
            sx_viewport_take_range(&axis, i == 0 && portrait->n_view_axes > 1 ? &plane.x : &plane.y,
                                   SHOWN_RESOLUTION);
        if (axis.log)
            axis.range = (SxRange){power_of_ten(axis.range.lo), power_of_ten(axis.range.hi)};
        add_row(self, (int)axis.coordinate, axis.log, axis.has_range ? axis.range : NO_RANGE);
    }
    present(self);
}

static SxRange
shifted(SxRange range, int coordinate, double time)
{
    return coordinate == SX_DATA_TIME ? (SxRange){range.lo + time, range.hi + time} : range;
}

static void
apply_limits(RangeForm *self)
{
    const SxDocument *document = sx_session_get_document(self->session);
    SxLimit limits[MAX_ROWS];
    guint count = 0;

    for (guint i = 0; i < self->n_rows; i++) {
        const Row *row = &self->rows[i];
        SxRange range;

        if (!read_row(self, row, &range))
            return;
        limits[count++] = (SxLimit){row->coordinate,
                                    shifted(range, row->coordinate, -document->model.start_time)};
    }
    sx_form_dialog_finish(self->dialog, sx_edit_set_limits(document, limits, count));
}

static void
add_limit(RangeForm *self, int coordinate, gboolean log)
{
    const SxDocument *document = sx_session_get_document(self->session);
    const SxRange *limit = sx_document_find_limit(document, coordinate);

    add_row(self, coordinate, log,
            limit ? shifted(*limit, coordinate, document->model.start_time) : NO_RANGE);
}

void
sx_limits_form_present(GtkWidget *origin, SxSession *session)
{
    SxPortrait *portrait = sx_session_get_portrait(session);
    const SxModel *model = &sx_session_get_document(session)->model;
    SxSeriesSet set =
        portrait ? sx_series_choose(&(SxFigure){SX_PLOT_TIME, portrait}) : (SxSeriesSet){0};
    RangeForm *self = form_new(origin, session, G_CALLBACK(apply_limits));

    add_limit(self, SX_DATA_TIME, FALSE);
    for (guint i = 0; i < set.n_series; i++) {
        const SxAxis *axis = &set.series[i].axis;

        if (axis->coordinate < model->n_variables + model->n_quantities)
            add_limit(self, (int)axis->coordinate, axis->log);
    }
    present(self);
}
