/* The lists of expressions that a system can evaluate. Matrices are n × n, row by row. */
#pragma once

typedef enum {
    SX_FORMULA_RATES,            /* f */
    SX_FORMULA_JACOBIAN,         /* ∂f/∂x */
    SX_FORMULA_REDUCED_RATES,    /* g where x' = x·g, f elsewhere */
    SX_FORMULA_REDUCED_JACOBIAN, /* the derivatives of those */
    SX_FORMULA_DIVERGENCE,       /* the trace of the Jacobian */
    SX_FORMULA_QUANTITIES,       /* each named quantity; reads the logs, see evaluator.h */
    SX_FORMULA_QUANTITY_RATES,   /* their derivatives along the flow */
    SX_FORMULA_CONTOURS,         /* each contour's expression */
    SX_FORMULA_REGIONS,          /* for each region a margin: ≥ 0 inside, 0 on the boundary */
    SX_FORMULA_REGION_RATES,     /* the margins' derivatives along the flow */
    SX_FORMULA_LYAPUNOV, /* the candidate V and its derivative along the flow, if there is one */
    SX_FORMULA_DULAC,    /* div(B·f), if there is a candidate B */
    SX_FORMULA_GUARDS,   /* of each switch, see switch.h */
    SX_FORMULA_TRIGGERS, /* each reset's condition; whether each variable is too rare */
    SX_FORMULA_RESETS,   /* the right side of each assignment in turn */

    /* Of a map. In a system of paths they read an increment, a standard normal, for each source. */
    SX_FORMULA_MAP,          /* F, with the thresholds applied */
    SX_FORMULA_MAP_JACOBIAN, /* ∂F/∂x */

    /* Of a delay equation, see delays.c. */
    SX_FORMULA_DELAYS,         /* the source of each delayed value, then each one's delay */
    SX_FORMULA_DELAY_JACOBIAN, /* of the rates, with its source in place of a delayed value's */
    SX_FORMULA_HISTORY,        /* of each variable that is not delayed; 0 if it has none */

    /* These read the modes, see switch.h. The first has the reduced rates, the guards, their rates,
     * the arguments of pulses.h, and the rates of invariant-levels.h. It also reads the slope of
     * each delayed value, as one more increment. */
    SX_FORMULA_LOCKED_RATES,
    SX_FORMULA_LOCKED_TRIGGERS,

    /* The locked rates, and the factors of taylor-formula.h, which must have been asked for. */
    SX_FORMULA_TAYLOR,

    /* These are for a system of paths, and have outputs for the model's variables alone. */
    SX_FORMULA_EVENTS, /* the drift, the rate of each jump and transition, each jump's changes */
    SX_FORMULA_NOISE_BRACKET, /* Lie's bracket of two mixtures of the noises, as two lists to
                                 subtract */
    SX_FORMULA_SURFACES,      /* each one's level, then each level's drift; see surfaces.h */

    /* The drift of each variable and of the clock, the amplitude of the noise in each of those,
     * and each surface's level. A proportional variable is replaced by its logarithm. */
    SX_FORMULA_ITO_DRIFT,

    /* These read the step and the increments as well. */
    SX_FORMULA_EULER_STEP,
    SX_FORMULA_MILSTEIN_STEP,

    /* Four lists for those variables: G ΔW, Milstein's terms, their means, and the size of the
     * terms that may cancel in the drift. Then the amplitude of the noise in each surface's level.
     * Then for the distance from each of boundaries.h: the amplitude and the step of its noise, the
     * slope of its drift, and its covariance with each partner. */
    SX_FORMULA_ITO_NOISE,
    SX_N_FORMULAS,
} SxFormula;
