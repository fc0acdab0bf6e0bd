/* Files for XPPAUT. Its names are short and ignore case, and its lines have a limit. */
#include "io/export/script/script-private.h"
#include "model/evaluate.h"
#include "model/graph/interpolant.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define LONGEST_LINE 1000
#define MOST_PARAMETERS 390
#define MOST_ARGUMENTS 9
#define N_ROWS 2000
#define N_FIXED_STEPS 500000 /* where only a fixed step will do, and none is given */

/* A delayed value stands in its place in each formula, and its column is not exported. */
static void
write_leaf(SxFormulaWriter *writer, const SxExpr *leaf)
{
    SxScript *self = writer->data;

    if (leaf->kind == SX_EXPR_VARIABLE && leaf->index >= self->n_states) {
        const SxVariable *delayed = &self->model->variables[leaf->index];

        sx_script_print(self, "delay(%n,%e)", delayed->source->name, delayed->delay);
    } else {
        sx_script_write_leaf(writer, leaf);
    }
}

/* XPPAUT's own tables need equal distances, so this is a sum of ramps or steps. */
static void
write_table(SxScript *self, const SxDefinition *function)
{
    const SxTable *table = function->table;
    const char *argument = sx_script_identify(self, function->arguments[0]);
    guint count = 0;

    if (!table->values || table->interpolation == SX_INTERPOLATION_SMOOTH ||
        (table->extended && table->interpolation == SX_INTERPOLATION_STEPS)) {
        g_autofree char *what = g_strdup_printf(_("a table of this kind (“%s”)"), function->name);

        sx_script_refuse(self, what);
        return;
    }

    g_autofree SxKnot *knots = sx_interpolant_copy_knots(table->values, &count);
    const char *inner =
        table->period > 0
            ? sx_arena_own(&self->arena, g_strconcat(function->name, " 1", NULL), g_free)
            : function->name;

    sx_script_print(self, "%n(%s)=%g", inner, argument, knots[0].value);
    for (guint k = 1; k < count; k++) {
        SxKnot left = knots[k - 1], right = knots[k];
        double far = table->extended ? 1e300 : 0;

        if (table->interpolation == SX_INTERPOLATION_STEPS)
            sx_script_print(self, "+(%g)*heav(%s-(%g))", right.value - left.value, argument,
                            right.point);
        else
            sx_script_print(self, "+(%g)*min(max((%s-(%g))/%g,%g),%g)", right.value - left.value,
                            argument, left.point, right.point - left.point, k == 1 ? 0 - far : 0,
                            k + 1 == count ? 1 + far : 1);
    }
    if (table->period > 0)
        sx_script_print(self, "\n%n(%s)=%n(%s-%g*flr((%s-(%g))/%g))", function->name, argument,
                        inner, argument, table->period, argument, knots[0].point, table->period);
}

static void
write_equations(SxScript *self)
{
    const SxModel *model = self->model;

    for (guint i = 0; self->noise && i < model->n_sources; i++)
        sx_script_print(self, "wiener %n\n", self->sources[i]);
    for (guint i = self->n_states; i < model->n_variables; i++)
        sx_script_define_needs(self, "", &model->variables[i].delay, 1);
    sx_script_define_needs(self, "", self->extras, self->n_extras);
    sx_script_define_needs(self, "", self->rates, self->n_states);
    for (guint i = 0; i < model->n_functions; i++)
        sx_script_define_needs(self, "", (SxExpr *[]){&(SxExpr){SX_EXPR_CALL, .index = i}}, 1);

    for (guint i = 0; i < self->n_states; i++) {
        const SxVariable *variable = &model->variables[i];

        sx_script_print(self, model->is_map ? "%n(t+1)=%e" : "%n'=%e", variable->name,
                        self->rates[i]);
        sx_script_print(self, variable->n_noise > 0 ? "+(%e)\n" : "\n",
                        self->noise ? self->noise[i] : NULL);
    }
    for (const SxScriptEvent *event = self->events; event < self->events + self->n_events;
         event++) {
        sx_script_print(self, "global 1 %e {", event->margin);
        for (guint i = 0; i < event->n_assignments; i++)
            sx_script_print(self, "%s%n=%e", i > 0 ? ";" : "",
                            model->variables[event->assignments[i].variable].name,
                            event->assignments[i].value);
        sx_script_print(self, "}\n");
    }
}

/* The line x(0)= gives the past, and `init` the start. */
static void
write_starts(SxScript *self)
{
    const SxModel *model = self->model;

    sx_script_print(self, "\n");
    for (guint i = 0; i < self->n_states; i++) {
        const SxVariable *variable = &model->variables[i];
        double past = NAN;

        for (guint k = self->n_states; k < model->n_variables; k++)
            past = model->variables[k].source->index == i ? self->starts[0][k] : past;
        if (!isnan(past) && variable->history)
            sx_script_print(self, "%n(0)=%e\n", variable->name, variable->history);
        else if (!isnan(past))
            sx_script_print(self, "%n(0)=%g\n", variable->name, past);
    }
    for (guint k = 0; k < self->n_starts; k++) {
        sx_script_print(self, k > 0 ? "# Start %u:\n" : "", k + 1);
        for (guint i = 0; i < self->n_states; i++)
            sx_script_print(self, "%sinit %n=%g\n", k > 0 ? "#   " : "", model->variables[i].name,
                            self->starts[k][i]);
    }
}

/* XPPAUT 6 hands CVODE its tolerances the other way round: `toler` is the absolute one. */
static void
write_options(SxScript *self)
{
    const SxModel *model = self->model;
    const SxStudy *study = &self->document->study;
    gboolean needs_fixed = sx_model_has_delays(model) || self->n_events > 0;
    double step = self->method.step > 0 ? self->method.step : study->time / N_FIXED_STEPS;
    double tolerance = 1;

    for (guint i = 0; i < self->n_states; i++)
        tolerance = fmin(tolerance, sx_script_absolute_tolerance(self, i));
    sx_script_print(self, "\n@ t0=%g, total=%g, bound=1e300\n", model->start_time, study->time);
    if (model->is_map)
        sx_script_print(self, "@ meth=discrete, maxstor=%g\n", floor(study->time) + 2);
    else if (self->method.step > 0 || needs_fixed)
        sx_script_print(self, "@ meth=%s, dt=%g, nout=%g, maxstor=%g\n",
                        self->method.scheme == SX_SCHEME_EULER ||
                                self->method.scheme == SX_SCHEME_MILSTEIN
                            ? "euler"
                            : "rungekutta",
                        step, self->method.step > 0 ? 1.0 : (double)N_FIXED_STEPS / N_ROWS,
                        self->method.step > 0 ? ceil(study->time / step) + 2 : 2.0 * N_ROWS);
    else
        sx_script_print(
            self, "@ meth=cvode, atoler=" SX_SCRIPT_TOLERANCE ", toler=%g, dt=%g, maxstor=%u\n",
            fmax(tolerance, 1e-100), study->time / N_ROWS, 2 * N_ROWS);

    /* The longest delay, or for one that may change the whole run and more. */
    double reach = 0;
    for (guint i = self->n_states; i < model->n_variables; i++) {
        const SxExpr *delay = model->variables[i].delay;
        gboolean varies = sx_expr_reads(delay, model, SX_EXPR_VARIABLE) ||
                          sx_expr_reads(delay, model, SX_EXPR_TIME);

        reach = fmax(reach, 2 * sx_expr_evaluate(delay, model, self->starts[0]) +
                                (varies ? study->time : step));
    }
    sx_script_print(self, reach > 0 ? "@ delay=%g\ndone\n" : "done\n", reach);
}

static void
write_ode(SxScript *self)
{
    const SxModel *model = self->model;

    for (guint i = 0; i < model->n_functions; i++) {
        if (model->functions[i].n_arguments > MOST_ARGUMENTS)
            sx_script_refuse(self, _("a function of more than 9 arguments"));
    }
    if (model->n_parameters > MOST_PARAMETERS)
        sx_script_refuse(self, _("so many parameters"));
    sx_script_write_heading(self, "“xppaut -silent FILE” writes the first orbit to output.dat.");
    for (const SxParameter *each = model->parameters;
         each < model->parameters + model->n_parameters; each++) {
        sx_script_print(self, each->label ? "# %c\n" : "", each->label);
        sx_script_print(self, "par %n=%g\n", each->name, each->value);
    }
    sx_script_print(self, "\n");
    write_equations(self);
    write_starts(self);
    write_options(self);

    for (const char *line = self->writer.text->str; *line; line = strchr(line, '\n') + 1) {
        if (strcspn(line, "\n") > LONGEST_LINE)
            sx_script_refuse(self, _("a line of more than 1000 characters"));
    }
}

const SxDialect sx_dialect_xppaut = {
    .name = "XPPAUT",
    .extension = "ode",
    .syntax =
        {
            .spellings =
                {
                    [SX_OP_ADD] = "+",
                    [SX_OP_SUBTRACT] = "-",
                    [SX_OP_MULTIPLY] = "*",
                    [SX_OP_DIVIDE] = "/",
                    [SX_OP_POWER] = "#1^#2",
                    [SX_OP_LESS] = "<",
                    [SX_OP_LESS_EQUAL] = "<=",
                    [SX_OP_GREATER] = ">",
                    [SX_OP_GREATER_EQUAL] = ">=",
                    [SX_OP_EQUAL] = "==",
                    [SX_OP_NOT_EQUAL] = "(not(#1==#2))",
                    [SX_OP_AND] = "&",
                    [SX_OP_OR] = "|",
                    [SX_OP_NOT] = "not($1)",
                    [SX_OP_IF] = "if($1)then($2)else($3)",
                    [SX_OP_EXP] = "exp($1)",
                    [SX_OP_EXPM1] = "(exp($1)-1)",
                    [SX_OP_LN] = "ln($1)",
                    [SX_OP_LOG1P] = "ln(1+#1)",
                    [SX_OP_LOG10] = "log10($1)",
                    [SX_OP_SQRT] = "sqrt($1)",
                    [SX_OP_ABS] = "abs($1)",
                    [SX_OP_SIGN] = "sign($1)",
                    [SX_OP_MIN] = "min($1,$2)",
                    [SX_OP_MAX] = "max($1,$2)",
                    [SX_OP_FLOOR] = "flr($1)",
                    [SX_OP_CEIL] = "(-flr(-#1))",
                    [SX_OP_MOD] = "(#1-#2*flr(#1/#2))",
                    [SX_OP_HEAV] = "heav($1)",
                    [SX_OP_ERF] = "erf($1)",
                    [SX_OP_ERFC] = "erfc($1)",
                    [SX_OP_SIN] = "sin($1)",
                    [SX_OP_COS] = "cos($1)",
                    [SX_OP_TAN] = "tan($1)",
                    [SX_OP_ASIN] = "asin($1)",
                    [SX_OP_ACOS] = "acos($1)",
                    [SX_OP_ATAN] = "atan($1)",
                    [SX_OP_ATAN2] = "atan2($1,$2)",
                    [SX_OP_SINH] = "sinh($1)",
                    [SX_OP_COSH] = "cosh($1)",
                    [SX_OP_TANH] = "tanh($1)",
                    [SX_OP_ASINH] = "ln(#1+sqrt(#1^2+1))",
                    [SX_OP_ACOSH] = "ln(#1+sqrt(#1^2-1))",
                    [SX_OP_ATANH] = "(ln((1+#1)/(1-#1))/2)",
                    [SX_OP_LGAMMA] = "lgamma($1)",
                    [SX_OP_BESSEL_J] = "besselj($1,$2)",
                    [SX_OP_BESSEL_Y] = "bessely($1,$2)",
                    [SX_OP_BESSEL_I] = "besseli($1,$2)",
                },
            .open = "(",
            .close = ")",
            .brackets_logic = TRUE,
            .write_leaf = write_leaf,
        },
    .pi = "pi",
    .reserved =
        " t pi if then else not sum of sin cos tan asin acos atan atan2 sinh cosh tanh exp ln "
        "log log10 sqrt abs sign min max flr mod heav erf erfc lgamma besselj bessely besseli "
        "delay ran normal poisson shift ishift del_shft hom_bcs set start end int nxxqq "
        "mouse_x mouse_y mouse_vx mouse_vy done arg1 arg2 arg3 arg4 arg5 arg6 arg7 arg8 arg9 ",
    .longest_name = 9,
    .ignores_case = TRUE,
    .comma = ",",
    .normal = "normal(0,1)",
    .uniform = "ran(1)",
    .not_in_comments = "\\[]#",
    .quantity = "%n=%e",
    .function = "%n(%s)=%e",
    .write_table = write_table,
    .write = write_ode,
};
