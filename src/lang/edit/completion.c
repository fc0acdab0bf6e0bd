#include "lang/edit/completion.h"

#include "lang/parser/statement.h"

#include <glib/gi18n.h>
#include <string.h>

typedef enum {
    VARIABLES = 1 << 0,
    PARAMETERS = 1 << 1,
    QUANTITIES = 1 << 2, /* with the states */
    FUNCTIONS = 1 << 3,
    LAYERS = 1 << 4,
    SCHEMES = 1 << 5,
    COORDINATES = VARIABLES | QUANTITIES,
    CONSTANT = PARAMETERS | FUNCTIONS,
    FORMULA = COORDINATES | CONSTANT,
} Groups;

/* What a statement takes. Those not listed take formulas. */
typedef struct {
    const char *keyword;
    Groups items;         /* after the keyword, and after a comma outside brackets */
    Groups rest;          /* anywhere else */
    const char *words[4]; /* that may follow a finished item */
} Shape;

static const Shape formula = {NULL, FORMULA, FORMULA};

static const Shape shapes[] = {
    {"separatrix"},
    {"title"},
    {"about"},
    {"seed"},
    {"index", 0, 0, {"in", "ring"}},
    {"param", 0, 0, {"in", "log"}},
    {"var", VARIABLES, CONSTANT, {"in"}},
    {"extinct", VARIABLES, FORMULA, {"below"}},
    {"switch", QUANTITIES, FORMULA, {"at"}},
    {"jump", 0, FORMULA, {"at"}},
    {"view", COORDINATES, CONSTANT, {"in", "log"}},
    {"series", COORDINATES, 0, {"log"}},
    {"orbit", VARIABLES, CONSTANT},
    {"history", VARIABLES, CONSTANT},
    {"slice", VARIABLES, CONSTANT},
    {"section", VARIABLES, CONSTANT, {"rising", "falling", "both"}},
    {"time", CONSTANT, CONSTANT},
    {"period", CONSTANT, CONSTANT},
    {"horizon", CONSTANT, CONSTANT},
    {"moment", CONSTANT, CONSTANT},
    {"individuals", CONSTANT, CONSTANT},
    {"method", SCHEMES, 0, {"step", "interpolated"}},
    {"show", LAYERS},
    {"hide", LAYERS},
    {"diagram", PARAMETERS | COORDINATES, CONSTANT, {"in", "log"}},
    {"regimes", PARAMETERS, CONSTANT, {"in", "log"}},
    {"note", COORDINATES, FORMULA, {"at"}},
    {"overlay", 0, 0, {"linked"}},
};

/* Where the cursor stands in its statement, or in its part of a preset. */
typedef struct {
    const Shape *shape; /* NULL before the first word */
    gboolean in_preset;
    gboolean at_item;
    gboolean after_value;
    int depth;
} Place;

static const Shape *
find_shape(const SxToken *first)
{
    for (gsize i = 0; i < G_N_ELEMENTS(shapes); i++) {
        if (sx_token_is_word(first, shapes[i].keyword))
            return &shapes[i];
    }
    return &formula;
}

static void
advance(Place *place, const SxToken *token)
{
    SxTokenKind kind = token->kind;
    gboolean first = !place->shape;

    if (first && (sx_token_is_word(token, "preset") || sx_token_is_word(token, "ghost"))) {
        place->in_preset = TRUE;
        return;
    }
    if (place->in_preset &&
        (kind == SX_TOKEN_STRING || kind == SX_TOKEN_COLON || kind == SX_TOKEN_SEMICOLON)) {
        *place = (Place){.in_preset = TRUE};
        return;
    }

    if (first)
        place->shape = find_shape(token);
    else if (place->at_item && (kind == SX_TOKEN_ASSIGN || kind == SX_TOKEN_PRIME))
        place->shape = &formula; /* the keyword was an ordinary name */
    place->depth += kind == SX_TOKEN_OPEN || kind == SX_TOKEN_OPEN_RANGE;
    place->depth -= kind == SX_TOKEN_CLOSE || kind == SX_TOKEN_CLOSE_RANGE;
    place->at_item = first || (kind == SX_TOKEN_COMMA && place->depth == 0);
    place->after_value = kind < SX_TOKEN_SEMICOLON && place->depth == 0;
}

/* FALSE within a comment or a quoted text. */
static gboolean
find_place(const char *before, Place *place)
{
    g_auto(SxArena) arena = {0};
    SxLexer lexer = {before, before, &arena};
    for (;;) {
        const char *gap = lexer.at;
        SxToken token = sx_lexer_next(&lexer);
        if (token.kind == SX_TOKEN_END || token.kind == SX_TOKEN_INVALID)
            return token.kind == SX_TOKEN_END && !strchr(gap, '#');
        advance(place, &token);
    }
}

static void
add(GArray *list, const char *word, SxWordKind kind, const char *hint)
{
    SxCompletion completion = {word, kind, hint};
    g_array_append_val(list, completion);
}

static void
add_declared(GArray *list, const SxModel *model, Groups groups)
{
    for (guint i = 0; groups & VARIABLES && i < model->n_variables; i++)
        add(list, model->variables[i].name, SX_WORD_VARIABLE, model->variables[i].label);
    for (guint i = 0; groups & PARAMETERS && i < model->n_parameters; i++)
        add(list, model->parameters[i].name, SX_WORD_PARAMETER, model->parameters[i].label);
    for (guint i = 0; groups & QUANTITIES && i < model->n_quantities; i++)
        add(list, model->quantities[i].name, SX_WORD_QUANTITY, NULL);
    for (guint i = 0; groups & QUANTITIES && i < model->n_states; i++)
        add(list, model->states[i], SX_WORD_QUANTITY, NULL);
    for (guint i = 0; groups & FUNCTIONS && i < model->n_functions; i++)
        add(list, model->functions[i].name, SX_WORD_FUNCTION, NULL);
}

static void
add_built_in(GArray *list, Groups groups)
{
    for (SxLayer layer = 0; groups & LAYERS && layer < SX_N_LAYERS; layer++)
        add(list, sx_layer_name(layer), SX_WORD_KEYWORD, sx_layer_title(layer));
    for (SxScheme scheme = 0; groups & SCHEMES && scheme < SX_N_SCHEMES; scheme++)
        add(list, sx_scheme_name(scheme), SX_WORD_KEYWORD, NULL);
    for (guint i = 0; groups & FUNCTIONS && sx_builtin_name(i); i++)
        add(list, sx_builtin_name(i), SX_WORD_FUNCTION, NULL);
}

GArray *
sx_completion_list(const SxDocument *document, const char *before)
{
    GArray *list = g_array_new(FALSE, FALSE, sizeof(SxCompletion));
    Place place = {0};
    if (!g_utf8_validate(before, -1, NULL) || !find_place(before, &place))
        return list;

    Groups groups = place.in_preset ? PARAMETERS : 0;
    if (place.shape) {
        groups = place.at_item ? place.shape->items : place.shape->rest;
        gboolean takes_word = place.after_value && (!place.at_item || !groups);
        for (const char *const *word = place.shape->words; takes_word && *word; word++)
            add(list, *word, SX_WORD_KEYWORD, NULL);
    }
    if (document)
        add_declared(list, &document->model, groups);
    add_built_in(list, groups);

    SxStatementInfo info;
    for (guint i = 0; !place.shape && sx_statement_get_info(i, &info); i++) {
        if (info.in_presets || !place.in_preset)
            add(list, info.keyword, SX_WORD_STATEMENT, _(info.summary));
    }
    return list;
}
