/* Scripts for Python, with SciPy's solve_ivp. */
#include "io/export/script/script-private.h"
#include "model/evaluate.h"

#include <glib/gi18n.h>

#define INDENT "    "

static const char event_loop[] =
    "def orbit(start):\n"
    "    t, state, fired = start_time, np.array(start, float), None\n"
    "    rows = [[t, *state]]\n"
    "    while t < end_time:\n"
    "        # The event that has just happened must not be found again at once.\n"
    "        watches = [lambda s, y, k=k: 1 if (s, k) == (t, fired) else margins[k](s, y)\n"
    "                   for k in range(len(margins))]\n"
    "        for watch in watches:\n"
    "            watch.terminal, watch.direction = True, 1\n"
    "        run = solve_ivp(rates, [t, end_time], state, \"LSODA\", events=watches,\n"
    "                        rtol=" SX_SCRIPT_TOLERANCE
    ", atol=atol, max_step=(end_time - start_time)/1000)\n"
    "        if not run.success:\n"
    "            raise RuntimeError(run.message)\n"
    "        rows += np.vstack([run.t, run.y]).T[1:].tolist()\n"
    "        t, state = run.t[-1], run.y[:, -1]\n"
    "        for k, times in enumerate(run.t_events):\n"
    "            if len(times) > 0:\n"
    "                state, fired = np.array(resets[k](t, state), float), k\n"
    "    return rows\n";

static const char adaptive_loop[] =
    "def orbit(start):\n"
    "    run = solve_ivp(rates, [start_time, end_time], start, \"LSODA\",\n"
    "                    rtol=" SX_SCRIPT_TOLERANCE
    ", atol=atol, max_step=(end_time - start_time)/1000)\n"
    "    if not run.success:\n"
    "        raise RuntimeError(run.message)\n"
    "    return np.vstack([run.t, run.y]).T\n";

/* The method of steps: no step is longer than a delay, so the past is always known. */
static const char delay_loop[] =
    "ends, pieces = [], []\n\n\n"
    "def earlier(t):\n"
    "    return pieces[min(bisect_left(ends, t), len(ends) - 1)](t)\n\n\n"
    "def orbit(start):\n"
    "    ends[:], pieces[:], rows = [], [], [[start_time, *start]]\n"
    "    solver = LSODA(rates, start_time, start, end_time, rtol=" SX_SCRIPT_TOLERANCE
    ", atol=atol,\n"
    "                   max_step=0.9*min(*delays, (end_time - start_time)/1000))\n"
    "    while solver.status == \"running\":\n"
    "        message = solver.step()\n"
    "        if message:\n"
    "            raise RuntimeError(message)\n"
    "        ends.append(solver.t)\n"
    "        pieces.append(solver.dense_output())\n"
    "        rows.append([solver.t, *solver.y])\n"
    "    return rows\n";

static const char map_loop[] = "def orbit(start):\n"
                               "    rows = [[start_time, *start]]\n"
                               "    for k in range(int(end_time - start_time)):\n"
                               "        t, *state = np.array(rows[-1], float)\n"
                               "        rows.append([t + 1, *step(t, state)])\n"
                               "    return rows\n";

static const char fixed_loop[] =
    "def orbit(start, step=%g):\n"
    "    rows = [[start_time, *start]]\n"
    "    for k in range(int(np.ceil((end_time - start_time)/step - 1e-9))):\n"
    "        t, y = rows[-1][0], np.array(rows[-1][1:], float)\n"
    "        h = min(start_time + (k + 1)*step, end_time) - t\n"
    "        k1 = np.array(rates(t, y))\n"
    "%s%s"
    "        rows.append([t + h, *new])\n"
    "    return rows\n";
static const char euler_step[] = "        new = y + h*k1\n";
static const char noisy_step[] =
    "        with np.errstate(invalid=\"ignore\"):  # a root in the noise is 0 below 0\n"
    "            new = y + h*k1 + np.sqrt(h)*np.nan_to_num(noise(t, y))\n";
static const char rk4_step[] = "        k2 = np.array(rates(t + h/2, y + h/2*k1))\n"
                               "        k3 = np.array(rates(t + h/2, y + h/2*k2))\n"
                               "        k4 = np.array(rates(t + h, y + h*k3))\n"
                               "        new = y + h/6*(k1 + 2*k2 + 2*k3 + k4)\n";
static const char resets_after_step[] =
    "        due = [margin(t, y) <= 0 < margin(t + h, new) for margin in margins]\n"
    "        for i in np.flatnonzero(due):\n"
    "            new = resets[i](t + h, new)\n";

static const char interpolate[] =
    "\ndef interpolate(points, values, slopes=None, steps=False, extended=False, period=0):\n"
    "    values = [values(x) for x in points] if callable(values) else values\n"
    "    def value(x):\n"
    "        x = points[0] + (x - points[0]) % period if period else x\n"
    "        k = min(max(np.searchsorted(points, x, \"right\") - 1, 0), len(points) - 2)\n"
    "        h, rise = points[k + 1] - points[k], values[k + 1] - values[k]\n"
    "        s = (x - points[k])/h\n"
    "        if not 0 <= s < 1:\n"
    "            return values[k] + rise*(s if extended else s >= 1)\n"
    "        bend = (1 - s)*(h*slopes[k] - rise) - s*(h*slopes[k + 1] - rise) if slopes else 0\n"
    "        return values[k] + (0 if steps else s*(rise + (1 - s)*bend))\n"
    "    return value\n\n\n";

static void
write_delayed(SxScript *self, guint variable)
{
    const SxVariable *delayed = &self->model->variables[variable];
    guint source = delayed->source->index, index = variable - self->n_states;

    sx_script_print(self,
                    INDENT "then = t - delays[%u]\n" INDENT
                           "%n = earlier(then)[%u] if then > start_time else ",
                    index, delayed->name, source);
    if (self->model->variables[source].history)
        sx_script_print(self, "_history%u(then)\n", source + 1);
    else
        sx_script_print(self, "past[%u]\n", index);
}

static void
write_past(SxScript *self)
{
    const SxModel *model = self->model;
    g_autofree SxExpr **delays = g_new(SxExpr *, model->n_delayed);

    for (guint i = 0; i < model->n_delayed; i++) {
        delays[i] = model->variables[self->n_states + i].delay;
        if (sx_expr_reads(delays[i], model, SX_EXPR_VARIABLE) ||
            sx_expr_reads(delays[i], model, SX_EXPR_TIME) ||
            !(sx_expr_evaluate(delays[i], model, NULL) > 0))
            sx_script_refuse(self, _("a delay that varies or is 0"));
    }
    sx_script_open_scope(self);
    sx_script_define_needs(self, "", delays, model->n_delayed);
    sx_script_print(self, "delays = [");
    sx_script_write_list(self, delays, model->n_delayed);
    sx_script_print(self, "]\npast = [");
    sx_script_write_numbers(self, self->starts[0] + self->n_states, model->n_delayed);
    sx_script_print(self, "]  # of each delayed value, unless it has a history\n");
    for (guint i = 0; i < self->n_states; i++) {
        if (!model->variables[i].history)
            continue;
        sx_script_open_scope(self);
        sx_script_print(self, "\n\ndef _history%u(t):\n", i + 1);
        sx_script_define_needs(self, INDENT, &model->variables[i].history, 1);
        sx_script_print(self, INDENT "return %e\n", model->variables[i].history);
    }
}

/* A function of the time and the state, up to its `return`. */
static void
open_function(SxScript *self, const char *name, SxExpr *const *results, guint count)
{
    sx_script_open_scope(self);
    sx_script_print(self, "\n\ndef %s(t, state):\n" INDENT, name);
    for (guint i = 0; i < self->n_states; i++)
        sx_script_print(self, i > 0 ? ", %n" : "%n", self->model->variables[i].name);
    sx_script_print(self, self->n_states > 1 ? " = state\n" : " = state[0]\n");
    for (guint i = self->n_states; i < self->model->n_variables; i++)
        write_delayed(self, i);
    if (results && results == self->noise)
        sx_script_define_sources(self);
    sx_script_define_needs(self, INDENT, results, count);
}

static void
write_function(SxScript *self, const char *name, SxExpr *const *results, guint count)
{
    open_function(self, name, results, count);
    sx_script_print(self, INDENT "return [");
    sx_script_write_list(self, results, count);
    sx_script_print(self, "]\n");
}

static void
write_events(SxScript *self)
{
    for (guint k = 0; k < self->n_events; k++) {
        const SxScriptEvent *event = &self->events[k];
        g_autofree char *margin = g_strdup_printf("_margin%u", k + 1);
        g_autofree char *reset = g_strdup_printf("_reset%u", k + 1);

        open_function(self, margin, &event->margin, 1);
        sx_script_print(self, INDENT "return %e\n", event->margin);
        open_function(self, reset, NULL, 0);
        for (guint i = 0; i < event->n_assignments; i++)
            sx_script_define_needs(self, INDENT, &event->assignments[i].value, 1);
        sx_script_print(self, INDENT "state = list(state)\n");
        for (guint i = 0; i < event->n_assignments; i++)
            sx_script_print(self, INDENT "state[%u] = %e\n", event->assignments[i].variable,
                            event->assignments[i].value);
        sx_script_print(self, INDENT "return state\n");
    }
    sx_script_print(self, "\n\n# Each reset is made as its margin rises through 0.\nmargins = [");
    for (guint k = 0; k < self->n_events; k++)
        sx_script_print(self, "%s_margin%u", k > 0 ? ", " : "", k + 1);
    sx_script_print(self, "]\nresets = [");
    for (guint k = 0; k < self->n_events; k++)
        sx_script_print(self, "%s_reset%u", k > 0 ? ", " : "", k + 1);
    sx_script_print(self, "]\n");
}

static void
write_values(SxScript *self, gboolean is_adaptive)
{
    const SxModel *model = self->model;

    for (guint i = 0; i < model->n_parameters; i++) {
        sx_script_print(self, "%n = %g", model->parameters[i].name, model->parameters[i].value);
        sx_script_write_label(self, model->parameters[i].label);
    }
    sx_script_define_constants(self);
    sx_script_print(self, "\nstarts = [\n");
    for (guint k = 0; k < self->n_starts; k++) {
        sx_script_print(self, INDENT "[");
        sx_script_write_numbers(self, self->starts[k], self->n_states);
        sx_script_print(self, "],\n");
    }
    sx_script_print(self, "]\nstart_time, end_time = %g, %g\n", model->start_time,
                    model->start_time + self->document->study.time);
    if (is_adaptive) {
        sx_script_print(self, "atol = [");
        sx_script_write_tolerances(self);
        sx_script_print(self, "]\n");
    }
}

static void
write_python(SxScript *self)
{
    SxMethod method = self->method;
    gboolean is_adaptive = !self->model->is_map && method.scheme == SX_SCHEME_ADAPTIVE;
    gboolean has_delays = sx_model_has_delays(self->model);

    if (has_delays && (self->n_events > 0 || !is_adaptive))
        sx_script_refuse(self, is_adaptive ? _("resets or extinctions with delays")
                                           : _("delays with noise or a fixed step"));
    if (self->n_events > 0 && method.interpolated)
        sx_script_refuse(self, _("resets within a fixed step"));
    sx_script_write_heading(self, "Run it with python3, to print the first orbit as CSV.");
    sx_script_print(self, "import numpy as np\nfrom scipy import special\n%s\n",
                    has_delays
                        ? "from scipy.integrate import LSODA\nfrom bisect import bisect_left\n"
                    : is_adaptive ? "from scipy.integrate import solve_ivp\n"
                                  : "");
    if (self->model->n_sources > 0)
        sx_script_print(self, "rng = np.random.default_rng(%u)\n\n",
                        (guint)self->document->study.seed);
    if (sx_script_has_tables(self))
        sx_script_print(self, "%s", interpolate);
    write_values(self, is_adaptive);
    if (has_delays)
        write_past(self);
    write_function(self, self->model->is_map ? "step" : "rates", self->rates, self->n_states);
    if (self->noise)
        write_function(self, "noise", self->noise, self->n_states);
    if (self->n_extras > 0)
        write_function(self, "quantities", self->extras, self->n_extras);
    if (self->n_events > 0)
        write_events(self);

    sx_script_print(self, "\n\n");
    if (self->model->is_map)
        sx_script_print(self, "%s", map_loop);
    else if (is_adaptive)
        sx_script_print(self, "%s",
                        has_delays           ? delay_loop
                        : self->n_events > 0 ? event_loop
                                             : adaptive_loop);
    else
        sx_script_print(self, fixed_loop, method.step,
                        self->noise                      ? noisy_step
                        : method.scheme == SX_SCHEME_RK4 ? rk4_step
                                                         : euler_step,
                        self->n_events > 0 ? resets_after_step : "");

    sx_script_print(self, "\n\nif __name__ == \"__main__\":\n" INDENT "print(");
    sx_script_write_header(self);
    sx_script_print(self,
                    ")\n" INDENT
                    "for t, *state in np.array(orbit(starts[0]), float):\n" INDENT INDENT
                    "print(t, *state%s, sep=\",\")\n",
                    self->n_extras > 0 ? ", *quantities(t, state)" : "");
}

const SxDialect sx_dialect_python = {
    .name = "Python",
    .extension = "py",
    .syntax =
        {
            .spellings =
                {
                    [SX_OP_ADD] = " + ",
                    [SX_OP_SUBTRACT] = " - ",
                    [SX_OP_MULTIPLY] = "*",
                    [SX_OP_DIVIDE] = "/",
                    [SX_OP_POWER] = "#1**#2",
                    [SX_OP_LESS] = " < ",
                    [SX_OP_LESS_EQUAL] = " <= ",
                    [SX_OP_GREATER] = " > ",
                    [SX_OP_GREATER_EQUAL] = " >= ",
                    [SX_OP_EQUAL] = " == ",
                    [SX_OP_NOT_EQUAL] = " != ",
                    [SX_OP_AND] = " and ",
                    [SX_OP_OR] = " or ",
                    [SX_OP_NOT] = "not #1",
                    [SX_OP_IF] = "#2 if $1 else $3",
                    [SX_OP_EXP] = "np.exp($1)",
                    [SX_OP_EXPM1] = "np.expm1($1)",
                    [SX_OP_LN] = "np.log($1)",
                    [SX_OP_LOG1P] = "np.log1p($1)",
                    [SX_OP_LOG10] = "np.log10($1)",
                    [SX_OP_SQRT] = "np.sqrt($1)",
                    [SX_OP_ABS] = "abs($1)",
                    [SX_OP_SIGN] = "np.sign($1)",
                    [SX_OP_MIN] = "min($1, $2)",
                    [SX_OP_MAX] = "max($1, $2)",
                    [SX_OP_FLOOR] = "np.floor($1)",
                    [SX_OP_CEIL] = "np.ceil($1)",
                    [SX_OP_MOD] = "np.mod($1, $2)",
                    [SX_OP_HEAV] = "np.heaviside($1, 1)",
                    [SX_OP_ERF] = "special.erf($1)",
                    [SX_OP_ERFC] = "special.erfc($1)",
                    [SX_OP_SIN] = "np.sin($1)",
                    [SX_OP_COS] = "np.cos($1)",
                    [SX_OP_TAN] = "np.tan($1)",
                    [SX_OP_ASIN] = "np.arcsin($1)",
                    [SX_OP_ACOS] = "np.arccos($1)",
                    [SX_OP_ATAN] = "np.arctan($1)",
                    [SX_OP_ATAN2] = "np.arctan2($1, $2)",
                    [SX_OP_SINH] = "np.sinh($1)",
                    [SX_OP_COSH] = "np.cosh($1)",
                    [SX_OP_TANH] = "np.tanh($1)",
                    [SX_OP_ASINH] = "np.arcsinh($1)",
                    [SX_OP_ACOSH] = "np.arccosh($1)",
                    [SX_OP_ATANH] = "np.arctanh($1)",
                    [SX_OP_GAMMA] = "special.gamma($1)",
                    [SX_OP_LGAMMA] = "special.gammaln($1)",
                    [SX_OP_POLYGAMMA] = "special.polygamma($1, $2)",
                    [SX_OP_BESSEL_J] = "special.jv($1, $2)",
                    [SX_OP_BESSEL_Y] = "special.yv($1, $2)",
                    [SX_OP_BESSEL_I] = "special.iv($1, $2)",
                    [SX_OP_BESSEL_K] = "special.kv($1, $2)",
                },
            .open = "(",
            .close = ")",
            .truth_as_number = "float",
            .write_leaf = sx_script_write_leaf,
        },
    .pi = "np.pi",
    .reserved = " False None True and as assert async await break class continue def del elif else "
                "except finally for from global if import in is lambda nonlocal not or pass raise "
                "return try while with yield abs min max float int len list range enumerate print "
                "RuntimeError np special solve_ivp t state starts start_time end_time atol rates "
                "step quantities margins resets orbit noise rng interpolate callable "
                "LSODA bisect_left delays past then ends pieces earlier ",
    .longest_name = 200,
    .comma = ", ",
    .normal = "rng.normal()",
    .uniform = "rng.uniform()",
    .list = {"[", "]"},
    .not_in_comments = "",
    .quantity = "%n = %e",
    .function = "def %n(%s): return %e",
    .tabulation = "np.linspace(%g, %g, %u), lambda %n: %e",
    .write_table = sx_script_write_table_call,
    .write = write_python,
};
