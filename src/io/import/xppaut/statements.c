#include "io/import/xppaut/statements.h"

#include "io/import/xppaut/formula.h"
#include "io/import/xppaut/symbols.h"
#include "io/import/xppaut/tables.h"
#include "lang/capacity.h"

#include <glib/gi18n.h>

#define MAX_STATES 100

typedef struct {
    SxXppImporter *importer;
    guint next_line;
    const SxXppLine *line;
    const char *at;
} Reader;

static SxSpan
rest_span(const Reader *self)
{
    return sx_xpp_span(self->line, self->at, self->at + strlen(self->at));
}

static void
skip(Reader *self, const char *bytes)
{
    self->at += strspn(self->at, bytes);
}

/* Takes the text up to one of @stops. @span may be NULL. */
static const char *
take_word(Reader *self, const char *stops, SxSpan *span)
{
    const char *start = self->at;

    self->at += strcspn(start, stops);
    if (span)
        *span = sx_xpp_span(self->line, start, self->at);
    return g_strchomp(sx_arena_copy_text(&self->importer->arena, start, self->at - start));
}

static SxXppNode *
take_formula(Reader *self, const char *stops)
{
    const char *start = self->at;

    self->at += strcspn(start, stops);
    return sx_xpp_parse_formula(self->importer, self->line, start, self->at);
}

static gboolean
accept(Reader *self, const char *text)
{
    const char *start = self->at + strspn(self->at, " ");

    if (g_ascii_strncasecmp(start, text, strlen(text)) != 0)
        return FALSE;
    self->at = start + strlen(text);
    skip(self, " ");
    return TRUE;
}

static void
expect(Reader *self, const char *text)
{
    if (!accept(self, text))
        sx_xpp_fail(self->importer, SX_SOURCE_ERROR_SYNTAX, rest_span(self), _("expected “%s”"),
                    text);
}

/* The next of "a=1, b=2 c". A name alone has an empty value. */
static gboolean
take_pair(Reader *self, SxXppPair *pair)
{
    skip(self, " ,");
    if (!*self->at || *self->at == '}' || self->importer->error)
        return FALSE;

    const char *start = self->at;
    *pair = (SxXppPair){.name = take_word(self, " ,=}", NULL), .value = ""};
    const char *after_name = self->at;
    if (accept(self, "=")) {
        pair->spaced = self->at > after_name + 1;
        pair->value = take_word(self, " ,}", NULL);
    }
    pair->span = sx_xpp_span(self->line, start, self->at);
    return TRUE;
}

static void
read_declarations(Reader *self, SxXppKind kind)
{
    SxXppPair pair;

    while (take_pair(self, &pair))
        sx_xpp_declare(self->importer, kind, pair.name, pair.span)->value =
            sx_xpp_read_value(self->importer, &pair);
}

static void
read_parameters(Reader *self)
{
    read_declarations(self, SX_XPP_PARAMETER);
}

static void
read_constants(Reader *self)
{
    read_declarations(self, SX_XPP_CONSTANT);
}

static void
read_wieners(Reader *self)
{
    read_declarations(self, SX_XPP_WIENER);
}

static SxXppNode *
name_node(Reader *self, const char *name, SxSpan span)
{
    return sx_xpp_node_new(self->importer, (SxXppNode){SX_XPP_NODE_NAME, span, .name = name}, NULL,
                           0);
}

static void
add_start(Reader *self, const SxXppPair *pair, SxXppNode *formula)
{
    SxXppImporter *importer = self->importer;
    SxXppChange start = {name_node(self, pair->name, pair->span), formula};

    if (!formula)
        start.value = sx_xpp_node_number(importer, pair->span, sx_xpp_read_value(importer, pair));
    g_array_append_val(importer->starts, start);
}

static void
read_starts(Reader *self)
{
    SxXppPair pair;

    while (take_pair(self, &pair))
        add_start(self, &pair, NULL);
}

static void
read_options(Reader *self)
{
    SxXppPair pair;

    while (take_pair(self, &pair)) {
        if (pair.spaced)
            sx_xpp_note(self->importer, pair.span,
                        _("as in XPPAUT, the option “%s” is ignored, for the spaces beside its ="),
                        pair.name);
        else
            g_array_append_val(self->importer->options, pair);
    }
}

static SxXppSymbol *
read_definition(Reader *self, SxXppKind kind)
{
    SxSpan span;
    const char *name = take_word(self, "=", &span);
    SxXppSymbol *symbol = sx_xpp_declare(self->importer, kind, name, span);

    symbol->derived = *self->line->text == '!';
    expect(self, "=");
    symbol->formula = take_formula(self, "");
    return symbol;
}

static void
read_volterra(Reader *self)
{
    read_definition(self, SX_XPP_QUANTITY)->is_current = TRUE;
}

static void
read_network(Reader *self)
{
    read_definition(self, SX_XPP_NETWORK);
}

/* solve y=-1, with or without the guess. */
static void
read_unknown(Reader *self)
{
    SxSpan span;
    const char *name = take_word(self, "=", &span);
    SxXppSymbol *unknown = sx_xpp_declare(self->importer, SX_XPP_QUANTITY, name, span);

    unknown->is_unknown = unknown->is_current = TRUE;
    unknown->formula =
        accept(self, "=") ? take_formula(self, "") : sx_xpp_node_number(self->importer, span, 0);
}

static void
read_table(Reader *self)
{
    SxSpan span;
    const char *name = take_word(self, " %", &span);

    skip(self, " ");
    sx_xpp_read_table(self->importer, sx_xpp_declare(self->importer, SX_XPP_TABLE, name, span),
                      self->line, self->at);
}

static void
read_output(Reader *self)
{
    read_definition(self, SX_XPP_OUTPUT);
}

/* set name {a=1, x=2, total=50} */
static void
read_set(Reader *self)
{
    SxXppSet set = {0};
    SxXppPair pair;

    set.name = take_word(self, " {", &set.span);
    expect(self, "{");
    while (take_pair(self, &pair)) {
        set.pairs = sx_arena_grow(&self->importer->arena, set.pairs, set.n_pairs, sizeof pair);
        set.pairs[set.n_pairs++] = pair;
    }
    expect(self, "}");
    g_array_append_val(self->importer->sets, set);
}

/* global 1 x-1 {x=0; y=y+1}, with or without braces round the condition. */
static void
read_event(Reader *self)
{
    SxXppImporter *importer = self->importer;
    SxXppEvent *event = sx_arena_new(&importer->arena, SxXppEvent, 1);
    SxSpan span;
    gint64 direction = 0;

    if (!g_ascii_string_to_signed(take_word(self, " {", &span), 10, -1, 1, &direction, NULL))
        sx_xpp_fail(importer, SX_SOURCE_ERROR_SYNTAX, span, _("expected the sign 1, -1 or 0"));
    event->direction = (int)direction;

    gboolean braced = accept(self, "{");
    event->condition = take_formula(self, "{}");
    if (braced)
        expect(self, "}");

    expect(self, "{");
    while (*self->at && *self->at != '}' && !importer->error) {
        const char *name = take_word(self, "=;}", &span);
        SxXppChange change = {.target = name_node(self, name, span)};

        expect(self, "=");
        change.value = take_formula(self, ";}");
        event->changes =
            sx_arena_grow(&importer->arena, event->changes, event->n_changes, sizeof change);
        event->changes[event->n_changes++] = change;
        skip(self, "; ");
    }
    expect(self, "}");
    g_array_index(importer->entries, SxXppEntry, importer->entries->len - 1).event = event;
    g_ptr_array_add(importer->events, event);
}

static gboolean
advance(Reader *self)
{
    if (self->next_line == self->importer->lines->len || self->importer->error)
        return FALSE;
    self->line = self->importer->lines->pdata[self->next_line++];
    self->at = self->line->text;
    return TRUE;
}

/* markov z 2, then a row of rates in braces for each state. */
static void
read_markov(Reader *self)
{
    SxXppImporter *importer = self->importer;
    SxSpan span;
    const char *name = take_word(self, " ", &span);
    SxXppSymbol *chain = sx_xpp_declare(importer, SX_XPP_MARKOV, name, span);
    guint64 count = 0;

    skip(self, " ");
    if (!g_ascii_string_to_unsigned(self->at, 10, 2, MAX_STATES, &count, NULL))
        sx_xpp_fail(importer, SX_SOURCE_ERROR_SYNTAX, sx_xpp_line_span(self->line),
                    _("expected a Markov variable of 2 to %d states, such as “markov z 2”"),
                    MAX_STATES);
    if (chain->index > 0)
        sx_xpp_refuse(importer, span, _("several Markov variables"));

    chain->n_states = (guint)count;
    chain->rates = sx_arena_new(&importer->arena, SxXppNode *, count * count);
    self->at += strlen(self->at);
    for (guint i = 0; i < count * count && !importer->error; i++) {
        while (!*self->at && advance(self))
            continue;
        expect(self, "{");
        chain->rates[i] = take_formula(self, "}");
        expect(self, "}");
    }
}

static void
skip_boundary_condition(Reader *self)
{
    sx_xpp_note(self->importer, sx_xpp_line_span(self->line), _("boundary conditions are skipped"));
}

/* `only` chooses the columns of XPPAUT's output. */
static void
skip_line(Reader *self)
{
    self->at += strlen(self->at);
}

/* XPPAUT looks no further into a keyword than these letters. */
static const struct {
    const char *prefix;
    void (*read)(Reader *self);
    const char *refused;
} keywords[] = {
    {"p", read_parameters},
    {"n", read_constants},
    {"i", read_starts},
    {"au", read_output},
    {"w", read_wieners},
    {"ma", read_markov},
    {"g", read_event},
    {"se", read_set},
    {"b", skip_boundary_condition},
    {"on", skip_line},
    {"o", .refused = N_("option files")},
    {"t", read_table},
    {"v", read_volterra},
    {"so", read_unknown},
    {"sp", read_network},
    {"ex", .refused = N_("functions from libraries (export)")},
};

static void
read_keyword_line(Reader *self, const char *word, SxSpan span)
{
    const char *keyword = g_ascii_strcasecmp(word, "m") == 0 ? "markov" : word;

    skip(self, " ");
    for (guint i = 0; i < G_N_ELEMENTS(keywords); i++) {
        if (g_ascii_strncasecmp(keyword, keywords[i].prefix, strlen(keywords[i].prefix)) != 0)
            continue;
        if (keywords[i].read)
            keywords[i].read(self);
        else
            sx_xpp_refuse(self->importer, span, _(keywords[i].refused));
        return;
    }
    sx_xpp_fail(self->importer, SX_SOURCE_ERROR_SYNTAX, span,
                _("“%s” is not a statement of XPPAUT"), word);
}

static void
read_equation(Reader *self, const char *name, SxSpan span)
{
    SxXppSymbol *variable = sx_xpp_declare(self->importer, SX_XPP_VARIABLE, name, span);

    expect(self, "=");
    variable->formula = take_formula(self, "");
}

/* x(0)=1. XPPAUT works a formula out only for an array, or else for the past of a delay. The start
 * is then the number that the formula begins with. */
static void
read_start(Reader *self, const char *name, SxSpan span)
{
    SxXppImporter *importer = self->importer;
    SxXppPair pair = {.name = name, .span = span};

    expect(self, "=");
    pair.value = self->at;
    if (importer->has_delays && !self->line->is_array) {
        SxXppChange past = {name_node(self, name, span), take_formula(self, "")};
        char *end = NULL;

        g_array_append_val(importer->pasts, past);
        g_ascii_strtod(pair.value, &end);
        pair.value = sx_arena_copy_text(&importer->arena, pair.value, end - pair.value);
    }
    add_start(self, &pair, self->line->is_array ? take_formula(self, "") : NULL);
}

static gboolean
has_integral(const Reader *self)
{
    g_autofree char *lower = g_ascii_strdown(self->at, -1);

    return strstr(lower, "int{") != NULL;
}

static void
read_function(Reader *self, const char *name, SxSpan span)
{
    SxXppImporter *importer = self->importer;
    SxXppSymbol *function = sx_xpp_declare(importer, SX_XPP_FUNCTION, name, span);

    do {
        SxXppSymbol argument = {.kind = SX_XPP_ARGUMENT};

        argument.spelling = take_word(self, ",)", &argument.span);
        if (!*argument.spelling || argument.spelling[sx_xpp_name_length(argument.spelling)])
            sx_xpp_fail(importer, SX_SOURCE_ERROR_SYNTAX, argument.span, _("“%s” is not a name"),
                        argument.spelling);
        function->arguments = sx_arena_grow(&importer->arena, function->arguments,
                                            function->n_arguments, sizeof argument);
        function->arguments[function->n_arguments++] = argument;
    } while (function->n_arguments < SX_MAX_ARGUMENTS && accept(self, ","));

    expect(self, ")");
    expect(self, "=");
    function->formula = take_formula(self, "");
}

static void
read_named_line(Reader *self)
{
    SxSpan span;
    const char *word = take_word(self, " ='(/{", &span);

    if (accept(self, "'")) {
        read_equation(self, word, span);
    } else if (g_ascii_tolower(*word) == 'd' && accept(self, "/dt")) {
        read_equation(self, word + 1, span);
    } else if (accept(self, "(0)")) {
        read_start(self, word, span);
    } else if (accept(self, "(t+1)")) {
        self->importer->is_map = TRUE;
        read_equation(self, word, span);
    } else if (*self->at == '(' && has_integral(self) && accept(self, "(t)")) {
        SxXppSymbol *quantity = sx_xpp_declare(self->importer, SX_XPP_QUANTITY, word, span);

        expect(self, "=");
        quantity->formula = take_formula(self, "");
        quantity->is_current = TRUE;
    } else if (*self->at == '(' && accept(self, "(")) {
        read_function(self, word, span);
    } else if (!accept(self, "=")) {
        read_keyword_line(self, word, span);
    } else if (g_str_equal(word, "0")) {
        g_ptr_array_add(self->importer->constraints, take_formula(self, ""));
    } else {
        self->at = self->line->text;
        read_definition(self, SX_XPP_QUANTITY);
    }
}

void
sx_xpp_read_statements(SxXppImporter *self)
{
    Reader reader = {.importer = self};

    for (guint i = 0; i < self->lines->len; i++) {
        g_autofree char *lower = g_ascii_strdown(((SxXppLine *)self->lines->pdata[i])->text, -1);

        self->has_delays |=
            strstr(lower, "delay(") || strstr(lower, "delay (") || strstr(lower, "del_shft");
    }
    while (advance(&reader)) {
        SxXppEntry entry = {.line = reader.line};

        g_array_append_val(self->entries, entry);
        if (accept(&reader, "@"))
            read_options(&reader);
        else if (accept(&reader, "!"))
            read_definition(&reader, SX_XPP_QUANTITY);
        else if (*reader.at)
            read_named_line(&reader);
    }
}
