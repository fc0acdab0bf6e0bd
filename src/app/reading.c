#include "app/reading.h"

#include "analysis/framing.h"
#include "lang/edit-model.h"

SxReading
sx_reading_in_box_of(const char *text, SxSystem *before)
{
    SxReading self = {NULL};
    g_autoptr(SxDocument) document = sx_document_parse(text, &self.error);

    if (!document)
        return self;
    if (before && sx_framing_applies(before) &&
        document->n_variables == sx_system_get_dimension(before))
        self.system = sx_system_new_in(document, sx_system_get_box(before), &self.error);
    else
        self.system = sx_system_new_framed(document, &self.error);
    return self;
}

SxReading
sx_reading_of(const char *text)
{
    return sx_reading_in_box_of(text, NULL);
}

char *
sx_reading_keep_box(SxReading self, const SxSystem *before)
{
    if (!self.system || !sx_framing_applies(self.system) ||
        sx_system_get_dimension(self.system) != sx_system_get_dimension(before))
        return NULL;

    const SxDocument *document = sx_system_get_document(self.system);
    const SxRange *box = sx_system_get_box(self.system);
    const SxRange *kept = sx_system_get_box(before);

    for (guint i = 0; i < document->n_variables; i++) {
        if (!document->variables[i].has_range && !sx_range_equal(box[i], kept[i]))
            return sx_edit_complete_box(document, kept);
    }
    return NULL;
}

void
sx_reading_clear(SxReading *self)
{
    g_clear_pointer(&self->system, sx_system_unref);
    g_clear_error(&self->error);
}
