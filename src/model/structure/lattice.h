/* The families of variables that are laid out on one row or grid of sites, as u[i] and v[i] are. */
#pragma once

#include "model/model.h"

typedef struct {
    guint n_fields; /* the families */
    guint n_sites;
    guint columns;   /* the values of the last index; all the sites if there is only one index */
    int first_index; /* its least value */
    char **names;    /* of the fields, without their indices */
    guint *members;  /* the variables: field after field, site after site */
} SxLattice;

/* It goes by the variables' names, and takes the families with the most members. NULL if there are
 * none. */
SxLattice *sx_lattice_find(const SxModel *model);
void sx_lattice_free(SxLattice *self);

static inline guint
sx_lattice_member(const SxLattice *self, guint field, guint site)
{
    return self->members[field * self->n_sites + site];
}

/* The field that @variable belongs to; or −1. */
int sx_lattice_find_field(const SxLattice *self, guint variable);

/* Whether each field has one value on all sites. */
gboolean sx_lattice_is_uniform(const SxLattice *self, const SxRange *box, const double *state);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxLattice, sx_lattice_free)
