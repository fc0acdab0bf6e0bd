/* The state of one import. It goes: lines → statements → resolved formulas → text.
 *
 * Only the first error is kept. After it every function still returns something harmless, so
 * callers check only where they loop. */
#pragma once

#include "base/arena.h"
#include "base/source.h"
#include "lang/document.h"

#include <gio/gio.h>

typedef struct SxXppNode SxXppNode;
typedef struct SxXppTable SxXppTable;

/* A line with its continuations joined and its array indices written out. */
typedef struct {
    const char *text;
    const guint *offsets; /* in the file, of each byte and of the end */
    const char *comment;  /* NULL if none */
    gboolean is_array;
} SxXppLine;

typedef enum {
    SX_XPP_VARIABLE,
    SX_XPP_PARAMETER,
    SX_XPP_CONSTANT, /* `number` */
    SX_XPP_QUANTITY, /* fixed, derived with `!`, solved for, or given by an integral */
    SX_XPP_WIENER,
    SX_XPP_FUNCTION,
    SX_XPP_TABLE,
    SX_XPP_NETWORK, /* `special` */
    SX_XPP_MARKOV,
    SX_XPP_OUTPUT, /* `aux`, which formulas cannot use */
    SX_XPP_MEMORY, /* not in the file: keeps a value from one event for another */
    SX_XPP_ARGUMENT,
    SX_XPP_N_KINDS,
} SxXppKind;

typedef struct SxXppSymbol SxXppSymbol;
struct SxXppSymbol {
    SxXppKind kind;
    const char *spelling; /* as declared */
    const char *name;     /* in the document */
    SxSpan span;
    guint index;            /* among those of its kind */
    const GPtrArray *store; /* the symbols that `shift` can reach from it; or NULL */
    guint place;            /* among those */

    double value;       /* of a parameter or a constant */
    SxRange range;      /* of a parameter's slider; empty if the file gives none */
    SxXppNode *formula; /* a variable's rate, or a definition */
    SxXppNode *start;   /* NULL for 0 */
    gboolean derived;   /* declared with `!` */
    gboolean is_held;   /* only events change it; the document makes it a variable */
    gboolean varies;    /* it reads something that a run changes, or is such a thing */
    gboolean is_left_out;
    gboolean is_unknown; /* `solve`; its formula is the guess */
    gboolean is_current; /* a quantity that XPPAUT works out apart from the fixed ones */

    SxXppNode *past; /* of a variable; NULL for 0 */
    gboolean is_delayed;
    guint lag; /* the longest, in a map */

    SxXppTable *table;
    GHashTable *members; /* from an index to the node of a quantity that the import adds */

    SxXppSymbol *arguments;
    guint n_arguments;
    SxXppNode **rates; /* of a Markov variable: row by row, from one state to each */
    const char **state_names;
    guint n_states;
};

/* name=value in a list. */
typedef struct {
    const char *name;
    const char *value;
    SxSpan span;
    gboolean spaced; /* with a space beside the = */
} SxXppPair;

typedef struct {
    SxXppNode *target; /* a name */
    SxXppNode *value;
} SxXppChange;

typedef struct {
    SxXppChange *items;
    guint count;
} SxXppChanges;

/* `global` */
typedef struct {
    int direction;
    SxXppNode *condition;
    SxXppChange *changes; /* as written */
    guint n_changes;

    SxXppNode *flag; /* for sign 0, the memory that says it is due; NULL if never due in a run */
    SxXppChanges updates;     /* of the held `!` quantities, if it sets a parameter */
    SxXppChanges assignments; /* of its reset in the document */
    SxXppChanges postponed;   /* of a second reset, which comes after those of all events */
    gboolean shares_instant;  /* with the events that set it off */
} SxXppEvent;

/* `set` */
typedef struct {
    const char *name;
    SxXppPair *pairs;
    guint n_pairs;
    SxSpan span;
} SxXppSet;

/* What a line leaves to be written in its place. */
typedef struct {
    const SxXppLine *line;
    SxXppSymbol **symbols;
    guint n_symbols;
    SxXppEvent *event;
} SxXppEntry;

typedef struct {
    const char *text;
    GFile *folder; /* of its tables' files; may be NULL */
    SxArena arena;
    GError *error;
    GPtrArray *notes;   /* GError */
    GHashTable *noted;  /* their messages */
    gsize n_line_bytes; /* counts towards the limits */
    gsize n_nodes;

    GPtrArray *lines;                   /* SxXppLine */
    GArray *entries;                    /* SxXppEntry */
    GHashTable *by_name;                /* in lower case, all but outputs and arguments */
    GPtrArray *symbols[SX_XPP_N_KINDS]; /* SxXppSymbol */
    GPtrArray *constant_store;          /* SxXppSymbol */
    GPtrArray *variable_store;          /* SxXppSymbol */
    GPtrArray *events;                  /* SxXppEvent */
    GArray *starts;                     /* SxXppChange, in the order given */
    GArray *options;                    /* SxXppPair, from `@` lines */
    GArray *sets;                       /* SxXppSet */
    GArray *pasts;                      /* SxXppChange */
    GPtrArray *constraints;             /* SxXppNode: what `0=` sets to 0 */
    GPtrArray *added;                   /* SxXppSymbol: quantities that have no line in the file */
    GHashTable *numbers; /* from a parameter to the node of its value; NULL until needed */
    GRand *random;
    double start_time;
    gboolean is_map;
    gboolean has_delays;
    guint n_integrals;
    const SxXppSymbol *first_integral;

    GString *out;
    GArray *origins; /* for each line of @out, the SxSpan that it comes from */
} SxXppImporter;

void sx_xpp_importer_init(SxXppImporter *self, const char *text, GFile *folder);
void sx_xpp_importer_clear(SxXppImporter *self);

void sx_xpp_fail(SxXppImporter *self, SxSourceErrorCode code, SxSpan span, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* @feature is translated, and plural. */
void sx_xpp_refuse(SxXppImporter *self, SxSpan span, const char *feature);

/* A message is noted once, where it first applies. */
void sx_xpp_note(SxXppImporter *self, SxSpan span, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Of the bytes of @line from @start up to @end. */
SxSpan sx_xpp_span(const SxXppLine *line, const char *start, const char *end);
SxSpan sx_xpp_line_span(const SxXppLine *line);

/* Adds a statement to the document. */
void sx_xpp_write_line(SxXppImporter *self, SxSpan origin, const char *text);

/* Adds an empty line, unless the document starts or already ends with a gap here. */
void sx_xpp_write_gap(SxXppImporter *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxXppImporter, sx_xpp_importer_clear)
