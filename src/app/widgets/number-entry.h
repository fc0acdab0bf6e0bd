/* An entry for one number. Enter, or leaving it, hands on what was typed; Escape takes it back.
 * Text that is no number is pointed out in a bubble under the entry. An entry with a
 * placeholder may be left empty, which is NaN. A long number is shown rounded until it has the
 * focus.
 *
 * Signals:
 *   entered (double value): the owner then sets the value, or refuses it
 */
#pragma once

#include <gtk/gtk.h>

#define SX_TYPE_NUMBER_ENTRY (sx_number_entry_get_type())
G_DECLARE_FINAL_TYPE(SxNumberEntry, sx_number_entry, SX, NUMBER_ENTRY, GtkEntry)

/* Leaves the text alone while the user is typing and the value is still the same. */
void sx_number_entry_set_value(SxNumberEntry *self, double value);
double sx_number_entry_get_value(SxNumberEntry *self);

/* For a handler of "entered": keeps the text, and shows why it is invalid. */
void sx_number_entry_refuse(SxNumberEntry *self, const char *reason);

/* Emits "entered" if anything has been typed. FALSE if that is refused. */
gboolean sx_number_entry_commit(SxNumberEntry *self);
