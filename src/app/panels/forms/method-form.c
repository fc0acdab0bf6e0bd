#include "app/panels/forms/method-form.h"

#include "app/signals.h"
#include "app/ui.h"
#include "app/widgets/number-entry.h"
#include "lang/edit/edit.h"

#include <glib/gi18n.h>
#include <math.h>

/* A scheme that has just been chosen takes at least this many steps over the time span. */
#define FIRST_STEPS 1e4

struct _SxMethodForm {
    AdwBin parent_instance;

    GtkExpander *expander;
    GtkDropDown *scheme;
    GtkStringList *schemes; /* in the order of SxScheme */
    SxNumberEntry *step;
    GtkCheckButton *overlay;
    SxNumberEntry *individuals;
    SxNumberEntry *period;
    SxNumberEntry *transient;

    SxSession *session;
    gboolean updating;
    gboolean in_use; /* the document has one of these settings */
};

SX_DEFINE_TEMPLATE_WIDGET(SxMethodForm, sx_method_form, ADW_TYPE_BIN)

static gboolean
has_population(const SxSystem *system)
{
    for (guint i = 0; i < sx_system_get_dimension(system); i++) {
        if (sx_system_is_population(system, i))
            return TRUE;
    }
    return FALSE;
}

static void
offer_milstein(SxMethodForm *self, gboolean offered)
{
    gboolean listed = gtk_string_list_get_string(self->schemes, SX_SCHEME_MILSTEIN) != NULL;

    if (offered && !listed)
        gtk_string_list_append(self->schemes, _("Milstein"));
    else if (listed && !offered)
        gtk_string_list_remove(self->schemes, SX_SCHEME_MILSTEIN);
}

static void
update(SxMethodForm *self)
{
    const SxDocument *document = sx_session_get_document(self->session);

    gtk_widget_set_visible(GTK_WIDGET(self), document != NULL);
    if (!document)
        return;

    SxMethod method = document->study.method;
    gboolean fixed = method.scheme != SX_SCHEME_ADAPTIVE;
    gboolean in_use = fixed || document->model.individuals > 0;

    self->updating = TRUE;
    offer_milstein(self, document->model.n_sources > 0 || method.scheme == SX_SCHEME_MILSTEIN);
    gtk_drop_down_set_selected(self->scheme, method.scheme);
    gtk_widget_set_visible(GTK_WIDGET(self->scheme), !document->model.is_map);
    sx_number_entry_set_value(self->step, method.step);
    gtk_widget_set_visible(GTK_WIDGET(self->step), fixed);
    gtk_check_button_set_active(self->overlay, document->portrait->layers.has[SX_LAYER_ACCURATE]);
    gtk_widget_set_visible(GTK_WIDGET(self->overlay),
                           fixed && !sx_model_is_noisy(&document->model));
    sx_number_entry_set_value(self->individuals,
                              document->model.individuals > 0 ? document->model.individuals : NAN);
    gtk_widget_set_visible(GTK_WIDGET(self->individuals),
                           has_population(sx_session_get_system(self->session)));
    sx_number_entry_set_value(self->period,
                              document->model.period > 0 ? document->model.period : NAN);
    gtk_widget_set_visible(GTK_WIDGET(self->period),
                           !sx_system_is_autonomous(sx_session_get_system(self->session)));
    sx_number_entry_set_value(
        self->transient, document->portrait->transient > 0 ? document->portrait->transient : NAN);
    if (in_use && !self->in_use)
        gtk_expander_set_expanded(self->expander, TRUE);
    self->in_use = in_use;
    self->updating = FALSE;
}

static void
apply(SxMethodForm *self, char *text)
{
    if (!sx_session_apply(self->session, text))
        update(self);
}

static void
on_scheme_chosen(SxMethodForm *self)
{
    if (self->updating || !self->session)
        return;

    const SxDocument *document = sx_session_get_document(self->session);
    SxMethod method = {gtk_drop_down_get_selected(self->scheme), document->study.method.step};

    if (method.scheme == SX_SCHEME_ADAPTIVE)
        method.step = 0;
    else if (method.step == 0)
        method.step = pow(10, floor(log10(document->study.time / FIRST_STEPS)));
    apply(self, sx_edit_set_method(document, method));
}

static void
on_step_entered(SxMethodForm *self, double step)
{
    const SxDocument *document = sx_session_get_document(self->session);

    if (step <= 0)
        sx_number_entry_refuse(self->step, _("The step must be above 0"));
    else
        apply(self, sx_edit_set_method(document, (SxMethod){document->study.method.scheme, step}));
}

static void
on_overlay_toggled(SxMethodForm *self)
{
    const SxDocument *document = sx_session_get_document(self->session);

    if (!self->updating)
        apply(self, sx_edit_show_layer(document, SX_LAYER_ACCURATE,
                                       !document->portrait->layers.has[SX_LAYER_ACCURATE]));
}

static void
on_amount_entered(SxMethodForm *self, double amount, SxNumberEntry *entry)
{
    char *(*edit)(const SxDocument *document, double amount) =
        entry == self->period      ? sx_edit_set_period
        : entry == self->transient ? sx_edit_set_transient
                                   : sx_edit_set_individuals;

    if (amount <= 0)
        sx_number_entry_refuse(entry, _("Give a number above 0, or leave it empty"));
    else if (entry == self->transient &&
             amount >= sx_session_get_document(self->session)->study.time)
        sx_number_entry_refuse(entry, _("The transient must be shorter than the time"));
    else
        apply(self, edit(sx_session_get_document(self->session), isnan(amount) ? 0 : amount));
}

static void
sx_method_form_class_init(SxMethodFormClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    g_type_ensure(SX_TYPE_NUMBER_ENTRY);
    gtk_widget_class_set_template_from_resource(widget_class, SX_PANELS_RESOURCE("method-form.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxMethodForm, expander);
    gtk_widget_class_bind_template_child(widget_class, SxMethodForm, scheme);
    gtk_widget_class_bind_template_child(widget_class, SxMethodForm, schemes);
    gtk_widget_class_bind_template_child(widget_class, SxMethodForm, step);
    gtk_widget_class_bind_template_child(widget_class, SxMethodForm, overlay);
    gtk_widget_class_bind_template_child(widget_class, SxMethodForm, individuals);
    gtk_widget_class_bind_template_child(widget_class, SxMethodForm, period);
    gtk_widget_class_bind_template_child(widget_class, SxMethodForm, transient);
    gtk_widget_class_bind_template_callback(widget_class, on_scheme_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_step_entered);
    gtk_widget_class_bind_template_callback(widget_class, on_overlay_toggled);
    gtk_widget_class_bind_template_callback(widget_class, on_amount_entered);
}

GtkWidget *
sx_method_form_new(SxSession *session)
{
    SxMethodForm *self = g_object_new(SX_TYPE_METHOD_FORM, NULL);

    self->session = sx_session_keep_for(session, self);
    sx_signal_connect(session, "notify::system", update, self);
    update(self);
    return GTK_WIDGET(self);
}
