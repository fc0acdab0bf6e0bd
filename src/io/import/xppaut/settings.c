#include "io/import/xppaut/settings.h"

#include "base/number.h"
#include "io/import/xppaut/formula.h"
#include "io/import/xppaut/start.h"
#include "io/import/xppaut/substitution.h"
#include "io/import/xppaut/symbols.h"
#include "lang/capacity.h"
#include "lang/edit/rewrite.h"

#include <glib/gi18n.h>

typedef enum {
    OPTION_TOTAL,
    OPTION_DT,
    OPTION_METHOD,
    OPTION_T0,
    OPTION_FOLD,
    OPTION_POINCARE,
    OPTION_PARMIN,
    OPTION_PARMAX,
    OPTION_SLIDER, /* a parameter and two ends, three times */
    OPTION_AXES = OPTION_SLIDER + 9,
    OPTION_PLOT,                 /* x, y and z */
    OPTION_LO = OPTION_PLOT + 3, /* xlo, xhi, ylo, yhi */
    OPTION_MIN = OPTION_LO + 4,  /* xmin, xmax, … zmax */
    N_OPTIONS = OPTION_MIN + 6,
} Option;

/* The others steer XPPAUT's solvers, its windows or AUTO. A star stands for any ending. */
static const struct {
    const char *pattern;
    double fallback;
} options[N_OPTIONS] = {
    {"total*", 20}, {"dt", 0.05},  {"meth*"},    {"t0"},        {"fold"},     {"poimap"},
    {"parmin", 0},  {"parmax", 2}, {"s1"},       {"slo1", 0},   {"shi1", 1},  {"s2"},
    {"slo2", 0},    {"shi2", 1},   {"s3"},       {"slo3", 0},   {"shi3", 1},  {"axes"},
    {"xp"},         {"yp"},        {"zp"},       {"xlo", 0},    {"xhi", 20},  {"ylo", -1},
    {"yhi", 1},     {"xmin", -12}, {"xmax", 12}, {"ymin", -12}, {"ymax", 12}, {"zmin", -12},
    {"zmax", 12},
};

typedef struct {
    SxXppImporter *importer;
    const SxXppPair *given[N_OPTIONS];
    GHashTable *values; /* a `set`'s numbers, by symbol; or NULL */
    gboolean sets_start;
} Settings;

/* N_OPTIONS for one that has no bearing here. */
static Option
find_option(const char *name)
{
    g_autofree char *lower = g_ascii_strdown(name, -1);
    Option option = 0;

    if (*lower && g_str_equal(lower + 1, "plot"))
        lower[2] = '\0';
    while (option < N_OPTIONS && !g_pattern_match_simple(options[option].pattern, lower))
        option++;
    return option;
}

static Settings
read_settings(SxXppImporter *importer)
{
    Settings self = {.importer = importer};

    for (guint i = 0; i < importer->options->len; i++) {
        const SxXppPair *pair = &g_array_index(importer->options, SxXppPair, i);
        Option option = find_option(pair->name);

        if (option < N_OPTIONS)
            self.given[option] = pair;
    }
    return self;
}

static double
number(const Settings *self, Option option)
{
    return self->given[option] ? sx_xpp_read_value(self->importer, self->given[option])
                               : options[option].fallback;
}

/* XPPAUT goes by a value's first letter. */
static char
initial(const Settings *self, Option option)
{
    return self->given[option] ? g_ascii_tolower(*self->given[option]->value) : '\0';
}

/* The option that asks for a run which the document cannot make, or NULL. */
static const SxXppPair *
find_unsupported(const Settings *self, const char **feature)
{
    const SxXppPair *const *given = self->given;

    *feature = _("maps in the sets of a differential equation");
    if (initial(self, OPTION_METHOD) == 'd' && !self->importer->is_map)
        return given[OPTION_METHOD];
    *feature = _("steps that are not positive");
    if (number(self, OPTION_DT) <= 0)
        return given[OPTION_DT];
    *feature = _("total times that are not positive");
    return number(self, OPTION_TOTAL) <= 0 ? given[OPTION_TOTAL] : NULL;
}

static void
note_differences(const Settings *self)
{
    SxXppImporter *importer = self->importer;
    const SxXppPair *const *given = self->given;

    if (given[OPTION_FOLD])
        sx_xpp_note(importer, given[OPTION_FOLD]->span,
                    _("angles are not folded onto a torus; show mod(x, 2 pi) for that"));
    if (given[OPTION_POINCARE])
        sx_xpp_note(importer, given[OPTION_POINCARE]->span,
                    _("the Poincaré map is skipped, and orbits are shown whole"));
    if (importer->symbols[SX_XPP_WIENER]->len > 0 && !importer->is_map &&
        initial(self, OPTION_METHOD) != 'e')
        sx_xpp_note(importer, ((SxXppSymbol *)importer->symbols[SX_XPP_WIENER]->pdata[0])->span,
                    _("the noise is read in Itô’s sense, as XPPAUT does only with meth=euler"));
}

/* Of @lo and the option after it; empty if the file gives neither. */
static SxRange
range_of(const Settings *self, Option lo)
{
    if (!self->given[lo] && !self->given[lo + 1])
        return (SxRange){0, 0};
    return (SxRange){number(self, lo), number(self, lo + 1)};
}

/* AUTO varies the first parameter, unless it is told otherwise by hand. */
static void
read_sliders(const Settings *self)
{
    const GPtrArray *parameters = self->importer->symbols[SX_XPP_PARAMETER];

    if (parameters->len > 0)
        ((SxXppSymbol *)parameters->pdata[0])->range = range_of(self, OPTION_PARMIN);
    for (Option slider = OPTION_SLIDER; slider < OPTION_AXES; slider += 3) {
        const SxXppPair *pair = self->given[slider];
        SxXppSymbol *parameter = pair ? sx_xpp_find(self->importer, pair->value) : NULL;

        if (parameter)
            parameter->range = range_of(self, slider + 1);
    }
}

void
sx_xpp_check_options(SxXppImporter *self)
{
    Settings settings = read_settings(self);
    const char *feature = NULL;

    self->is_map |= initial(&settings, OPTION_METHOD) == 'd';

    const SxXppPair *unsupported = find_unsupported(&settings, &feature);
    if (unsupported)
        sx_xpp_refuse(self, unsupported->span, feature);
    note_differences(&settings);
    read_sliders(&settings);
    self->start_time = number(&settings, OPTION_T0);
}

static void
append_lags(SxXppImporter *importer, const SxXppSymbol *variable, GString *out)
{
    for (guint lag = 1; lag <= variable->lag; lag++) {
        double value = variable->past ? sx_xpp_evaluate_at(importer, variable->past,
                                                           importer->start_time - lag)
                                      : 0;

        g_string_append_printf(out, ", %s(t - %u) = %s", variable->name, lag,
                               sx_number_format(value).text);
    }
}

static char *
print_orbit(const Settings *self)
{
    g_autoptr(GHashTable) start = sx_xpp_find_start(self->importer, self->values);
    GString *out = g_string_new(NULL);

    for (guint kind = 0; kind < SX_XPP_N_KINDS && !self->importer->error; kind++) {
        for (guint i = 0; i < self->importer->symbols[kind]->len; i++) {
            SxXppSymbol *symbol = self->importer->symbols[kind]->pdata[i];

            if (kind != SX_XPP_VARIABLE && !symbol->is_held)
                continue;
            g_string_append_printf(out, "%s%s = ", out->len > 0 ? ", " : "orbit ", symbol->name);
            sx_xpp_node_print(g_hash_table_lookup(start, symbol), out);
            if (self->importer->is_map)
                append_lags(self->importer, symbol, out);
        }
    }

    /* Integrals start at 0, and the document names their variables after them. */
    if (out->len == 0 && self->importer->first_integral)
        g_string_printf(out, "orbit %s_1 = 0", self->importer->first_integral->name);
    return g_string_free(out, FALSE);
}

static char *
print_time(const Settings *self)
{
    return g_strconcat("time ", sx_number_format(number(self, OPTION_TOTAL)).text, NULL);
}

static gboolean
has_resets(const SxXppImporter *importer)
{
    for (guint i = 0; i < importer->events->len; i++)
        if (((SxXppEvent *)importer->events->pdata[i])->assignments.count > 0)
            return TRUE;
    return FALSE;
}

static gboolean
is_random(const SxXppImporter *importer)
{
    return importer->symbols[SX_XPP_WIENER]->len + importer->symbols[SX_XPP_MARKOV]->len > 0;
}

/* Euler's scheme is kept, since a file that asks for it wants that scheme's own results. With an
 * integral, XPPAUT takes its Volterra solver whatever the file says. */
static gboolean
keeps_euler(const Settings *self)
{
    return initial(self, OPTION_METHOD) == 'e' && !self->importer->is_map &&
           self->importer->n_integrals == 0;
}

static char *
print_method(const Settings *self)
{
    if (!keeps_euler(self))
        return g_strdup("method adaptive");
    return sx_write_method(
        (SxMethod){SX_SCHEME_EULER, number(self, OPTION_DT),
                   .interpolated = has_resets(self->importer) && !is_random(self->importer)});
}

static gboolean
is_spatial(const Settings *self)
{
    return initial(self, OPTION_AXES) == '3';
}

/* NULL for time, which is what XPPAUT has on its x axis unless told otherwise. */
static const SxXppSymbol *
plotted(const Settings *self, guint axis)
{
    const SxXppPair *pair = self->given[OPTION_PLOT + axis];
    const GPtrArray *variables = self->importer->symbols[SX_XPP_VARIABLE];

    if (!pair)
        return axis == 0 || variables->len == 0 ? NULL : variables->pdata[0];

    const SxXppSymbol *symbol = sx_xpp_find_plotted(self->importer, pair->value);
    return symbol && !symbol->is_left_out ? symbol : NULL;
}

static void
append_range(const Settings *self, guint axis, GString *out)
{
    Option lo = (is_spatial(self) ? OPTION_MIN : OPTION_LO) + 2 * axis;

    sx_xpp_print_range(range_of(self, lo), out);
}

/* NULL if the file plots against time, or one thing against itself. */
static char *
print_view(const Settings *self, gboolean with_variable_ranges)
{
    g_autoptr(GString) out = g_string_new(NULL);

    for (guint axis = 0; axis < (is_spatial(self) ? 3 : 2); axis++) {
        const SxXppSymbol *symbol = plotted(self, axis);

        for (guint other = 0; symbol && other < axis; other++)
            if (g_str_equal(plotted(self, other)->name, symbol->name))
                return NULL;
        if (!symbol)
            return NULL;
        g_string_append_printf(out, "%s%s", axis > 0 ? ", " : "view ", symbol->name);
        if (with_variable_ranges || symbol->kind != SX_XPP_VARIABLE)
            append_range(self, axis, out);
    }
    return g_strdup(out->str);
}

/* Takes @statement, which may be NULL. @option may be too. */
static void
write_statement(SxXppImporter *self, const SxXppPair *option, char *statement)
{
    if (statement)
        sx_xpp_write_line(self, option ? option->span : (SxSpan){0, 0}, statement);
    g_free(statement);
}

/* The ranges of the file's plot are the best guess at the box. */
static void
write_box(const Settings *self)
{
    g_autoptr(GHashTable) written = g_hash_table_new(NULL, NULL);

    for (guint axis = 0; axis < (is_spatial(self) ? 3 : 2); axis++) {
        const SxXppSymbol *symbol = plotted(self, axis);
        g_autoptr(GString) range = g_string_new(NULL);

        append_range(self, axis, range);
        if (symbol && symbol->kind == SX_XPP_VARIABLE && range->len > 0 &&
            g_hash_table_add(written, (gpointer)symbol))
            write_statement(self->importer, self->given[OPTION_PLOT + axis],
                            g_strconcat("var ", symbol->name, range->str, NULL));
    }
}

/* XPPAUT's past is 0 unless x(0)=… gives it. Where it equals the only start, the document's default
 * says the same, and suits further starts better. */
static void
write_history(SxXppImporter *self, const SxXppSymbol *variable)
{
    double start = variable->start ? sx_xpp_node_evaluate(variable->start) : 0;
    double past = variable->past ? sx_xpp_node_evaluate(variable->past) : 0;
    g_autoptr(GString) line = g_string_new(NULL);

    if (past == start && self->sets->len + self->events->len == 0)
        return;
    g_string_printf(line, "history %s = ", variable->name);
    if (variable->past) {
        sx_xpp_node_print(variable->past, line);
    } else {
        g_string_append_c(line, '0');
        sx_xpp_note(
            self, variable->span,
            _("as in XPPAUT, the past of a variable is 0 unless a line such as x(0)=1 gives "
              "it"));
    }
    sx_xpp_write_line(self, variable->past ? variable->past->span : variable->span, line->str);
}

/* Takes one pair of a `set` into @self, or into @values if it is a parameter's. */
static void
apply_pair(Settings *self, const SxXppPair *pair, GString *values)
{
    SxXppImporter *importer = self->importer;
    SxXppSymbol *symbol = sx_xpp_find(importer, pair->name);
    Option option = find_option(pair->name);

    if (symbol && (symbol->kind == SX_XPP_VARIABLE || symbol->kind == SX_XPP_PARAMETER)) {
        double value = sx_xpp_read_value(importer, pair);

        g_hash_table_insert(self->values, symbol, sx_xpp_node_number(importer, pair->span, value));
        if (symbol->kind == SX_XPP_VARIABLE || symbol->is_held)
            self->sets_start = TRUE;
        else
            g_string_append_printf(values, "%s%s = %s", values->len > 0 ? ", " : "", symbol->name,
                                   sx_number_format(value).text);
    } else if (symbol || option == OPTION_T0) {
        sx_xpp_note(importer, pair->span, _("a preset cannot change “%s”, so that is skipped"),
                    pair->name);
    } else if (option < N_OPTIONS) {
        self->given[option] = pair;
    }
}

/* Adds @statement unless it is NULL or the same as @usual, and takes both. */
static void
add_if_changed(GPtrArray *parts, char *statement, char *usual)
{
    if (statement && g_strcmp0(statement, usual) != 0)
        g_ptr_array_add(parts, g_steal_pointer(&statement));
    g_free(statement);
    g_free(usual);
}

static void
write_preset(const Settings *usual, const char *usual_orbit, const SxXppSet *set)
{
    g_autoptr(GHashTable) numbers = g_hash_table_new(NULL, NULL);
    g_autoptr(GString) values = g_string_new(NULL);
    g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func(g_free);
    Settings own = *usual;
    const char *feature = NULL;

    own.values = numbers;
    for (guint i = 0; i < set->n_pairs; i++)
        apply_pair(&own, &set->pairs[i], values);
    if (find_unsupported(&own, &feature)) {
        sx_xpp_note(usual->importer, set->span, _("the set “%s” is skipped: %s are not supported"),
                    set->name, feature);
        return;
    }
    note_differences(&own);

    add_if_changed(parts, g_strdup(values->str), g_strdup(""));
    add_if_changed(parts, print_orbit(&own), own.sets_start ? NULL : g_strdup(usual_orbit));
    add_if_changed(parts, print_time(&own), print_time(usual));
    add_if_changed(parts, print_method(&own), print_method(usual));
    add_if_changed(parts, print_view(&own, TRUE), print_view(usual, TRUE));
    if (parts->len == 0)
        g_ptr_array_add(parts, print_time(&own)); /* a preset must say something */
    g_ptr_array_add(parts, NULL);

    g_autofree char *name = g_strdelimit(g_strdup(set->name), "\"\\", '\'');
    g_autofree char *body = g_strjoinv("; ", (char **)parts->pdata);
    g_autofree char *line = g_strdup_printf("preset \"%s\": %s", name, body);
    sx_xpp_write_line(usual->importer, set->span, line);
}

void
sx_xpp_write_settings(SxXppImporter *self)
{
    Settings settings = read_settings(self);
    g_autofree char *orbit = print_orbit(&settings);
    const GPtrArray *variables = self->symbols[SX_XPP_VARIABLE];

    sx_xpp_write_gap(self);
    write_box(&settings);
    write_statement(self, settings.given[OPTION_PLOT], print_view(&settings, FALSE));
    for (guint i = 0; i < variables->len && !self->is_map; i++)
        if (((SxXppSymbol *)variables->pdata[i])->is_delayed)
            write_history(self, variables->pdata[i]);
    write_statement(self, NULL, g_strdup(orbit));
    if (self->start_time != 0)
        write_statement(self, settings.given[OPTION_T0],
                        sx_write_number("start t =", self->start_time));
    write_statement(self, settings.given[OPTION_TOTAL], print_time(&settings));
    if (keeps_euler(&settings))
        write_statement(self, settings.given[OPTION_METHOD], print_method(&settings));

    /* One beyond the limit is enough for the document to be refused. */
    for (guint i = 0; i < MIN(self->sets->len, SX_MAX_PRESETS + 1) && !self->error; i++)
        write_preset(&settings, orbit, &g_array_index(self->sets, SxXppSet, i));
}
