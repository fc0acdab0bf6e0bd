/* Says in plain sentences what limits a fit. */
#include "analysis/fit/fit-report-private.h"
#include "base/number.h"

#include <glib/gi18n.h>
#include <gsl/gsl_cdf.h>

/* Unknowns can hardly be told apart if they are so correlated, and their errors this large. */
#define HIGH_CORRELATION 0.99
#define LARGE_ERROR 0.25

#define remark(self, ...) g_ptr_array_add((self)->remarks, g_strdup_printf(__VA_ARGS__))

static const char *
name_of(const SxFitReport *self, guint unknown)
{
    return sx_unknown_name(self->problem->unknowns[unknown],
                           sx_system_get_model(self->problem->system));
}

static SxNumberText
brief(double value)
{
    return sx_number_format(sx_number_round(value, 1e-3 * fabs(value)));
}

static gboolean
is_vague(const SxFitReport *self, guint unknown)
{
    return self->estimates[unknown].error > LARGE_ERROR * fabs(self->values[unknown]);
}

static void
remark_on_unknown(SxFitReport *self, guint j)
{
    const SxFittedValue *estimate = &self->estimates[j];
    const char *name = name_of(self, j);

    if (estimate->kind == SX_FITTED_WITHOUT_EFFECT)
        remark(self, _("%s has no effect on what was observed, so the data cannot tell its value."),
               name);
    else if (estimate->kind == SX_FITTED_AT_BOUND)
        remark(self, _("The fit rests on the bound %s = %s, and would be better beyond it."), name,
               brief(self->values[j]).text);
    else if (isinf(estimate->interval.lo) && isinf(estimate->interval.hi))
        remark(self, _("The data set no limits to %s."), name);
    else if (isinf(estimate->interval.hi))
        remark(self, _("The data set no upper limit to %s."), name);
    else if (isinf(estimate->interval.lo))
        remark(self, _("The data set no lower limit to %s."), name);
    else if (estimate->kind == SX_FITTED_DETERMINED &&
             isnan(estimate->interval.hi - estimate->interval.lo))
        remark(self, _("An end of the interval of %s could not be found."), name);

    for (guint other = j + 1; other < self->problem->n_unknowns; other++) {
        if (is_vague(self, j) && is_vague(self, other) &&
            fabs(sx_fit_report_get_correlation(self, j, other)) > HIGH_CORRELATION)
            remark(self, _("The data can hardly tell %s and %s apart."), name,
                   name_of(self, other));
    }
}

/* Whether there were any. */
static gboolean
remark_on_confounded(SxFitReport *self)
{
    g_autoptr(GString) names = g_string_new(NULL);
    const char *last = NULL;

    for (guint j = 0; j < self->problem->n_unknowns; j++) {
        if (self->estimates[j].kind != SX_FITTED_CONFOUNDED)
            continue;
        if (last)
            g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "", last);
        last = name_of(self, j);
    }
    if (last)
        remark(self,
               _("The data cannot tell %s and %s apart: other values of them fit just as well. "
                 "Leave one out of the fit, or observe more."),
               names->str, last);
    return last != NULL;
}

static void
remark_on_rival(SxFitReport *self, const SxBestFit *best)
{
    g_autoptr(GString) values = g_string_new(NULL);

    if (!(best->rival_cost - self->cost < self->variance * self->quantile * self->quantile))
        return;
    for (guint j = 0; j < self->problem->n_unknowns; j++)
        g_string_append_printf(values, "%s%s = %s", j > 0 ? ", " : "", name_of(self, j),
                               brief(best->rival[j]).text);
    remark(self, _("Quite different values fit about as well: %s."), values->str);
    self->remark_on_search = self->remarks->pdata[self->remarks->len - 1];
}

void
sx_fit_report_add_remarks(SxFitReport *self, const SxBestFit *best)
{
    if (sx_model_is_noisy(sx_system_get_model(self->problem->system)))
        remark(self, _("The fit is to the model without its noise."));
    if (!self->is_minimum) {
        if (best) {
            remark(self, _("The search did not settle on a minimum, so there are no errors. The "
                           "misfit may be rough, or may fall without end as a value grows."));
            self->remark_on_search = self->remarks->pdata[self->remarks->len - 1];
        }
        return;
    }

    gboolean confounded = remark_on_confounded(self);
    for (guint j = 0; j < self->problem->n_unknowns; j++)
        remark_on_unknown(self, j);
    if (best && !confounded)
        remark_on_rival(self, best);
    if (self->problem->misfit == SX_MISFIT_POISSON &&
        gsl_cdf_chisq_Q(self->dispersion * self->freedom, self->freedom) < 0.01)
        remark(self,
               _("The counts vary %s times as much as Poisson counts would, so the errors and "
                 "intervals are too small."),
               sx_number_format(sx_number_round(self->dispersion, 0.05 * self->dispersion)).text);
}
