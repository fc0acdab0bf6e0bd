/* The equations of a model, and its parameters. Whoever fills it in owns what it points to. */
#pragma once

#include "base/range.h"
#include "model/expr.h"
#include "model/table.h"

/* The term `coefficient dW` of an Itô equation. */
typedef struct {
    guint source;
    SxExpr *coefficient;
} SxNoiseTerm;

typedef struct {
    const char *name;
    const char *label;  /* NULL if none, as for every label */
    SxExpr *rate;       /* the drift, without the jumps; the number 0 if there is none */
    SxNoiseTerm *noise; /* one at most for each source */
    guint n_noise;
    gboolean has_equation; /* else only jumps move it */
    gboolean repeats;      /* it comes from the same indexed statement as the one before */
    gboolean is_angle;     /* its range is then one turn: see angles.h */
    gboolean has_range;
    SxRange range;
    const SxExpr *range_formulas[2]; /* that give its ends from the parameters; NULL if none do */
    SxExpr *threshold;               /* the level at which it is extinct; NULL if none */

    /* In a map, its value after one step. The rate is then that minus the variable, so that
     * equilibria are fixed points. */
    SxExpr *next;

    /* A delayed value, such as x(t − τ), is a variable too. Its source is the variable or named
     * quantity that it trails, by one step in a map and else by the delay. Its rate is the source
     * minus itself, which is right for equilibria alone. NULL for other variables. */
    SxExpr *source;
    SxExpr *delay;

    SxExpr *history; /* its value before the start, in terms of the time; NULL if constant */
} SxVariable;

typedef struct {
    const char *name;
    const char *label;
    double value;
    gboolean has_range;
    SxRange range; /* as written, else a default; holds the value either way */
    gboolean log;  /* only while the whole range is positive */
} SxParameter;

typedef struct {
    guint parameter;
    gboolean log;
    gboolean has_range; /* else the slider's range holds, and its scale unless `log` is written */
    SxRange range;      /* the ends themselves, on a log axis too */
} SxParameterAxis;

/* Equations that decide as many named quantities, the algebraic variables. */
typedef struct {
    guint first; /* of those quantities, which stand together */
    guint count;
    SxExpr **sides; /* the left and the right of each equation in turn */
    SxSpan span;
} SxConstraint;

/* A named quantity, or a function if it has arguments. */
typedef struct {
    const char *name;
    const char *label;
    guint n_arguments;
    const char **arguments;
    SxExpr *body;
    gboolean repeats; /* as for a variable */

    /* At most one of these three is not NULL. */
    const SxTable *table;           /* that a function interpolates */
    const SxConstraint *constraint; /* that a quantity solves; its body is then the guess */
    SxExpr *kernel; /* with which a quantity convolves its signal; its body has the result */
    SxExpr *signal;
} SxDefinition;

typedef struct {
    guint variable;
    SxExpr *value;
} SxAssignment;

/* Applied each time the condition becomes true. The values use the old state. */
typedef struct {
    SxExpr *condition;
    SxAssignment *assignments;
    guint n_assignments;
} SxReset;

/* A change of the environment's state. */
typedef struct {
    guint from;
    guint to;
    SxExpr *rate;
} SxTransition;

typedef struct {
    SxExpr *rate;
    SxAssignment *changes; /* each value is added to its variable */
    guint n_changes;
} SxJump;

typedef struct {
    SxVariable *variables;
    guint n_variables; /* at least 1 */
    guint n_delayed;   /* so many of the last variables have a source */
    gboolean is_map;
    const char *step_letter; /* that a map was written with, such as t or n */
    SxParameter *parameters;
    guint n_parameters;
    SxDefinition *quantities; /* in the order written; free of circles */
    guint n_quantities;
    SxDefinition *functions;
    guint n_functions;
    SxReset *resets;
    guint n_resets;
    const char **sources; /* the Brownian motions, W1 for dW1; or the random terms of a map */
    guint n_sources;
    const char **states; /* of the environment, which starts in the first */
    guint n_states;
    SxTransition *transitions;
    guint n_transitions;
    SxJump *jumps;
    guint n_jumps;
    double start_time;  /* the t of the formulas when the engine's own time is 0 */
    double period;      /* of a model that depends on time; 0 if none is given */
    double individuals; /* in a unit of density; 0 if none is given */

    /* These give the numbers above from the parameters; NULL for one that is fixed. */
    const SxExpr *period_formula;
    const SxExpr *individuals_formula;
} SxModel;

/* A coordinate numbers what can be plotted: the variables, then the named quantities. */
const char *sx_model_coordinate_name(const SxModel *self, guint coordinate);
const char *sx_model_coordinate_label(const SxModel *self, guint coordinate);

/* Whether it has Itô terms, random terms, a switching environment or jumps. */
gboolean sx_model_is_noisy(const SxModel *self);

/* Whether it is a delay equation. A map with lags is none. */
gboolean sx_model_has_delays(const SxModel *self);

/* The axis that spans a parameter's slider. */
SxParameterAxis sx_model_slider_axis(const SxModel *self, guint parameter);

/* The value of each parameter. Free them with g_free(). */
double *sx_model_copy_values(const SxModel *self);
