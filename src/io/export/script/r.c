/* Scripts for R, with the package deSolve. */
#include "io/export/script/script-private.h"

#include <glib/gi18n.h>

#define INDENT "    "
#define ACCURACY "rtol = " SX_SCRIPT_TOLERANCE ", atol = atol, maxsteps = 1e6"

static const char event_loop[] =
    "orbit <- function(state) {\n"
    "    rows <- NULL\n"
    "    t <- times[1]\n"
    "    repeat {\n"
    "        run <- lsodar(state, c(t, times[times > t]), rates, NULL, rootfunc = margins,\n"
    "                      " ACCURACY ")\n"
    "        rows <- rbind(rows, run)\n"
    "        t <- run[nrow(run), 1]\n"
    "        state <- unname(run[nrow(run), 1 + seq_along(state)])\n"
    "        if (is.null(attr(run, \"iroot\")) || t >= max(times)) return(rows)\n"
    "        h <- 1e-6*(times[2] - times[1])\n"
    "        rising <- margins(t + h, state + h*rates(t, state)[[1]]) > margins(t, state)\n"
    "        for (k in which(attr(run, \"iroot\") != 0 & rising)) state <- resets[[k]](t, state)\n"
    "    }\n"
    "}\n";

static const char map_loop[] = "orbit <- function(state) {\n"
                               "    rows <- vector(\"list\", length(times))\n"
                               "    for (k in seq_along(times)) {\n"
                               "        values <- step(times[k], state)\n"
                               "        rows[[k]] <- c(times[k], state, unlist(values[-1]))\n"
                               "        state <- values[[1]]\n"
                               "    }\n"
                               "    do.call(rbind, rows)\n"
                               "}\n";

/* For what deSolve's own schemes lack: noise, and resets after a step. */
static const char fixed_loop[] = "orbit <- function(state) {\n"
                                 "    rows <- vector(\"list\", length(times))\n"
                                 "    for (k in seq_along(times)) {\n"
                                 "        t <- times[k]\n"
                                 "        values <- rates(t, state)\n"
                                 "        rows[[k]] <- c(t, state, unlist(values[-1]))\n"
                                 "        if (k == length(times)) return(do.call(rbind, rows))\n"
                                 "        h <- times[k + 1] - t\n"
                                 "        k1 <- values[[1]]\n"
                                 "%s%s"
                                 "        state <- new\n"
                                 "    }\n"
                                 "}\n";
static const char euler_step[] = "        new <- state + h*k1\n";
static const char noisy_step[] =
    "        kicks <- suppressWarnings(noise(t, state))  # a root in the noise is 0 below 0\n"
    "        new <- state + h*k1 + sqrt(h)*ifelse(is.nan(kicks), 0, kicks)\n";
static const char rk4_step[] = "        k2 <- rates(t + h/2, state + h/2*k1)[[1]]\n"
                               "        k3 <- rates(t + h/2, state + h/2*k2)[[1]]\n"
                               "        k4 <- rates(t + h, state + h*k3)[[1]]\n"
                               "        new <- state + h/6*(k1 + 2*k2 + 2*k3 + k4)\n";
static const char resets_after_step[] =
    "        due <- margins(t, state) <= 0 & margins(t + h, new) > 0\n"
    "        for (i in which(due)) new <- resets[[i]](t + h, new)\n";

static const char interpolate[] =
    "interpolate <- function(points, values, slopes = NULL, steps = 0, extended = 0, period = 0) "
    "{\n"
    "    if (is.function(values)) values <- sapply(points, values)\n"
    "    function(x) {\n"
    "        if (period > 0) x <- points[1] + (x - points[1]) %% period\n"
    "        k <- findInterval(x, points, all.inside = TRUE)\n"
    "        h <- points[k + 1] - points[k]\n"
    "        rise <- values[k + 1] - values[k]\n"
    "        s <- (x - points[k])/h\n"
    "        if (s < 0 || s >= 1) return(values[k] + rise*(if (extended) s else s >= 1))\n"
    "        bend <- if (is.null(slopes)) 0\n"
    "                else (1 - s)*(h*slopes[k] - rise) - s*(h*slopes[k + 1] - rise)\n"
    "        values[k] + (if (steps) 0 else s*(rise + (1 - s)*bend))\n"
    "    }\n"
    "}\n\n";

/* A delay may use a delayed value that comes before it. */
static void
write_delayed(SxScript *self, const SxVariable *delayed, guint index)
{
    const SxVariable *source = &self->model->variables[delayed->source->index];
    const SxExpr *delay = delayed->delay;
    gboolean negated =
        delay->operands[0]->kind == SX_EXPR_OP && delay->operands[0]->op == SX_OP_NEGATE;

    sx_script_define_needs(self, INDENT, &delayed->delay, 1);
    sx_script_print(self, INDENT "then <- t - (%e)\n",
                    negated ? delay->operands[0]->operands[0] : delay);
    sx_script_print(
        self, INDENT "%n <- if (then >= t) %n else if (then > times[1]) lagvalue(then, %u) else ",
        delayed->name, source->name, delayed->source->index + 1);
    if (source->history)
        sx_script_print(self, ".history%u(then)\n", delayed->source->index + 1);
    else
        sx_script_print(self, "past[%u]\n", index + 1);
}

/* A function of the time and the state, up to its result. */
static void
open_function(SxScript *self, const char *head)
{
    const SxModel *model = self->model;

    sx_script_open_scope(self);
    sx_script_print(self, "%sfunction(t, state, ...) {\n", head);
    for (guint i = 0; i < self->n_states; i++)
        sx_script_print(self, INDENT "%n <- state[[%u]]\n", model->variables[i].name, i + 1);
    for (guint i = self->n_states; i < model->n_variables; i++)
        write_delayed(self, &model->variables[i], i - self->n_states);
}

static void
write_rates(SxScript *self)
{
    open_function(self, self->model->is_map ? "\nstep <- " : "\nrates <- ");
    sx_script_define_needs(self, INDENT, self->rates, self->n_states);
    sx_script_define_needs(self, INDENT, self->extras, self->n_extras);
    sx_script_print(self, INDENT "list(c(");
    sx_script_write_list(self, self->rates, self->n_states);
    if (self->n_extras > 0) {
        sx_script_print(self, "), c(");
        sx_script_write_list(self, self->extras, self->n_extras);
    }
    sx_script_print(self, "))\n}\n");
}

static void
write_noise(SxScript *self)
{
    open_function(self, "\nnoise <- ");
    sx_script_define_sources(self);
    sx_script_define_needs(self, INDENT, self->noise, self->n_states);
    sx_script_print(self, INDENT "c(");
    sx_script_write_list(self, self->noise, self->n_states);
    sx_script_print(self, ")\n}\n");
}

static void
write_events(SxScript *self)
{
    g_autofree SxExpr **margins = g_new(SxExpr *, self->n_events);

    for (guint k = 0; k < self->n_events; k++)
        margins[k] = self->events[k].margin;
    open_function(self, "\n# Each reset is made as its margin rises through 0.\nmargins <- ");
    sx_script_define_needs(self, INDENT, margins, self->n_events);
    sx_script_print(self, INDENT "c(");
    sx_script_write_list(self, margins, self->n_events);
    sx_script_print(self, ")\n}\n");

    for (const SxScriptEvent *event = self->events; event < self->events + self->n_events;
         event++) {
        open_function(self, event == self->events ? "\nresets <- list(" : ", ");
        for (guint i = 0; i < event->n_assignments; i++)
            sx_script_define_needs(self, INDENT, &event->assignments[i].value, 1);
        for (guint i = 0; i < event->n_assignments; i++)
            sx_script_print(self, INDENT "state[%u] <- %e\n", event->assignments[i].variable + 1,
                            event->assignments[i].value);
        sx_script_print(self, INDENT "state\n}");
    }
    sx_script_print(self, ")\n");
}

static void
write_past(SxScript *self)
{
    const SxModel *model = self->model;

    sx_script_print(self, "past <- c(");
    sx_script_write_numbers(self, self->starts[0] + self->n_states, model->n_delayed);
    sx_script_print(self, ")  # of each delayed value, unless it has a history\n");
    for (guint i = 0; i < self->n_states; i++) {
        if (!model->variables[i].history)
            continue;
        sx_script_open_scope(self);
        sx_script_print(self, "\n.history%u <- function(t) {\n", i + 1);
        sx_script_define_needs(self, INDENT, &model->variables[i].history, 1);
        sx_script_print(self, INDENT "%e\n}\n", model->variables[i].history);
    }
}

static void
write_values(SxScript *self, gboolean is_adaptive)
{
    const SxModel *model = self->model;
    const SxStudy *study = &self->document->study;
    double end = model->start_time + study->time;

    for (guint i = 0; i < model->n_parameters; i++) {
        sx_script_print(self, "%n <- %g", model->parameters[i].name, model->parameters[i].value);
        sx_script_write_label(self, model->parameters[i].label);
    }
    sx_script_define_constants(self);
    sx_script_print(self, "\nstarts <- list(\n");
    for (guint k = 0; k < self->n_starts; k++) {
        sx_script_print(self, INDENT "c(");
        sx_script_write_numbers(self, self->starts[k], self->n_states);
        sx_script_print(self, k + 1 < self->n_starts ? "),\n" : ")\n)\n");
    }
    if (model->is_map) {
        sx_script_print(self, "times <- seq(%g, %g)\n", model->start_time, end);
    } else if (is_adaptive) {
        sx_script_print(self, "times <- seq(%g, %g, length.out = 1001)\natol <- c(",
                        model->start_time, end);
        sx_script_write_tolerances(self);
        sx_script_print(self, ")\n");
    } else {
        sx_script_print(self, "times <- unique(c(seq(%g, %g, by = %g), %g))\n", model->start_time,
                        end, self->method.step, end);
    }
}

static void
write_r(SxScript *self)
{
    SxScheme scheme = self->method.scheme;
    gboolean is_adaptive = !self->model->is_map && scheme == SX_SCHEME_ADAPTIVE;
    gboolean has_delays = sx_model_has_delays(self->model);

    if (self->n_events > 0 && has_delays)
        sx_script_refuse(self, _("resets or extinctions with delays"));
    if (self->n_events > 0 && self->method.interpolated)
        sx_script_refuse(self, _("resets within a fixed step"));
    if (has_delays && !is_adaptive)
        sx_script_refuse(self, _("delays with noise or a fixed step"));
    sx_script_write_heading(self, "Run it with Rscript, to print the first orbit as CSV.");
    sx_script_print(self, self->model->is_map ? "" : "library(deSolve)\n\n");
    if (self->model->n_sources > 0)
        sx_script_print(self, "set.seed(%u)\n\n", (guint)(self->document->study.seed % G_MAXINT));
    if (sx_script_has_tables(self))
        sx_script_print(self, "%s", interpolate);
    write_values(self, is_adaptive);
    if (has_delays)
        write_past(self);
    write_rates(self);
    if (self->noise)
        write_noise(self);
    if (self->n_events > 0)
        write_events(self);

    sx_script_print(self, "\n");
    if (!self->model->is_map && !is_adaptive && (self->noise || self->n_events > 0))
        sx_script_print(self, fixed_loop,
                        self->noise               ? noisy_step
                        : scheme == SX_SCHEME_RK4 ? rk4_step
                                                  : euler_step,
                        self->n_events > 0 ? resets_after_step : "");
    else if (self->model->is_map || self->n_events > 0)
        sx_script_print(self, "%s", self->model->is_map ? map_loop : event_loop);
    else if (is_adaptive)
        sx_script_print(self,
                        "orbit <- function(state) {\n" INDENT
                        "%s(state, times, rates, NULL, " ACCURACY "%s)\n}\n",
                        has_delays ? "dede" : "ode",
                        has_delays ? ",\n         control = list(mxhist = 1e6)" : "");
    else
        sx_script_print(
            self, "orbit <- function(state) ode(state, times, rates, NULL, method = \"%s\")\n",
            scheme == SX_SCHEME_RK4 ? "rk4" : "euler");

    sx_script_print(self, "\nwriteLines(");
    sx_script_write_header(self);
    sx_script_print(
        self,
        ")\nwrite.table(orbit(starts[[1]]), sep = \",\", row.names = FALSE, col.names = FALSE)\n");
}

const SxDialect sx_dialect_r = {
    .name = "R",
    .extension = "R",
    .syntax =
        {
            .spellings =
                {
                    [SX_OP_ADD] = " + ",
                    [SX_OP_SUBTRACT] = " - ",
                    [SX_OP_MULTIPLY] = "*",
                    [SX_OP_DIVIDE] = "/",
                    [SX_OP_POWER] = "#1^#2",
                    [SX_OP_LESS] = " < ",
                    [SX_OP_LESS_EQUAL] = " <= ",
                    [SX_OP_GREATER] = " > ",
                    [SX_OP_GREATER_EQUAL] = " >= ",
                    [SX_OP_EQUAL] = " == ",
                    [SX_OP_NOT_EQUAL] = " != ",
                    [SX_OP_AND] = " && ",
                    [SX_OP_OR] = " || ",
                    [SX_OP_NOT] = "!#1",
                    [SX_OP_IF] = "if ($1) #2 else $3",
                    [SX_OP_EXP] = "exp($1)",
                    [SX_OP_EXPM1] = "expm1($1)",
                    [SX_OP_LN] = "log($1)",
                    [SX_OP_LOG1P] = "log1p($1)",
                    [SX_OP_LOG10] = "log10($1)",
                    [SX_OP_SQRT] = "sqrt($1)",
                    [SX_OP_ABS] = "abs($1)",
                    [SX_OP_SIGN] = "sign($1)",
                    [SX_OP_MIN] = "min($1, $2)",
                    [SX_OP_MAX] = "max($1, $2)",
                    [SX_OP_FLOOR] = "floor($1)",
                    [SX_OP_CEIL] = "ceiling($1)",
                    [SX_OP_MOD] = "(#1 %% #2)",
                    [SX_OP_HEAV] = "as.numeric(#1 >= 0)",
                    [SX_OP_ERF] = "(2*pnorm(sqrt(2)*#1) - 1)",
                    [SX_OP_ERFC] = "(2*pnorm(-sqrt(2)*#1))",
                    [SX_OP_SIN] = "sin($1)",
                    [SX_OP_COS] = "cos($1)",
                    [SX_OP_TAN] = "tan($1)",
                    [SX_OP_ASIN] = "asin($1)",
                    [SX_OP_ACOS] = "acos($1)",
                    [SX_OP_ATAN] = "atan($1)",
                    [SX_OP_ATAN2] = "atan2($1, $2)",
                    [SX_OP_SINH] = "sinh($1)",
                    [SX_OP_COSH] = "cosh($1)",
                    [SX_OP_TANH] = "tanh($1)",
                    [SX_OP_ASINH] = "asinh($1)",
                    [SX_OP_ACOSH] = "acosh($1)",
                    [SX_OP_ATANH] = "atanh($1)",
                    [SX_OP_GAMMA] = "gamma($1)",
                    [SX_OP_LGAMMA] = "lgamma($1)",
                    [SX_OP_POLYGAMMA] = "psigamma($2, $1)",
                    [SX_OP_BESSEL_J] = "besselJ($2, $1)",
                    [SX_OP_BESSEL_Y] = "besselY($2, $1)",
                    [SX_OP_BESSEL_I] = "besselI($2, $1)",
                    [SX_OP_BESSEL_K] = "besselK($2, $1)",
                },
            .open = "(",
            .close = ")",
            .truth_as_number = "as.numeric",
            .write_leaf = sx_script_write_leaf,
        },
    .pi = "pi",
    .reserved = " if else repeat while function for in next break TRUE FALSE NULL Inf NaN NA "
                "NA_integer_ NA_real_ NA_complex_ NA_character_ pi t then state starts times past "
                "atol rates step margins resets orbit noise interpolate ",
    .reserved_calls = " c list exp expm1 log log1p log10 sqrt abs sign min max floor ceiling pnorm "
                      "sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh gamma "
                      "lgamma psigamma besselJ besselY besselI besselK lagvalue lsodar ode dede "
                      "rbind nrow unname unlist attr which return vector length seq seq_along "
                      "unique writeLines rnorm runif sapply findInterval ifelse suppressWarnings ",
    .longest_name = 200,
    .comma = ", ",
    .normal = "rnorm(1)",
    .uniform = "runif(1)",
    .list = {"c(", ")"},
    .not_in_comments = "",
    .quantity = "%n <- %e",
    .function = "%n <- function(%s) %e",
    .tabulation = "seq(%g, %g, length.out = %u), function(%n) %e",
    .write_table = sx_script_write_table_call,
    .write = write_r,
};
