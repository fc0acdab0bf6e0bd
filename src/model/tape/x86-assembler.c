/* The encodings are those of Intel's Software Developer's Manual, volume 2, sections 2.3 (VEX) and
 * 2.7 (EVEX). */
#include "model/tape/x86-assembler.h"

#define COMPARE 0xc2
#define MASK_REGISTER 1

#define APPEND(self, ...)                                                                          \
    g_byte_array_append((self)->code, (const guint8[]){__VA_ARGS__},                               \
                        sizeof((const guint8[]){__VA_ARGS__}))

static void
append_word(SxX86Assembler *self, guint32 word)
{
    APPEND(self, word & 0xff, word >> 8 & 0xff, word >> 16 & 0xff, (guint8)(word >> 24));
}

void
sx_x86_begin_loop(SxX86Assembler *self)
{
    APPEND(self, 0xf3, 0x0f, 0x1e, 0xfa); /* endbr64 */
    self->loop_start = self->code->len;
}

void
sx_x86_end_loop(SxX86Assembler *self)
{
    APPEND(self, 0x48, 0x83, 0xc7, self->vectors == SX_VECTORS_AVX512 ? 64 : 32); /* add rdi */
    APPEND(self, 0x48, 0x39, 0xf7);                                               /* cmp rdi, rsi */
    APPEND(self, 0x0f, 0x82);                                                     /* jb */
    append_word(self, self->loop_start - (self->code->len + 4));
    APPEND(self, 0xc5, 0xf8, 0x77, 0xc3); /* vzeroupper, ret */
}

/* The top bits of the register numbers, which a prefix holds inverted. */
static guint8
extend_registers(guint result, guint other)
{
    return (guint8)((result < 8) << 7 | 1 << 6 | (other < 8) << 5);
}

static void
append_instruction(SxX86Assembler *self, guint8 code, guint result, guint a, SxX86Operand b)
{
    gboolean in_memory = b.base != SX_X86_IN_REGISTER;
    guint other = in_memory ? b.base : b.number;
    guint8 extension = extend_registers(result, other), source = (guint8)((~a & 15) << 3);

    if (self->vectors == SX_VECTORS_AVX512)
        APPEND(self, 0x62, extension | 0x11, source | 0x85, 0x48);
    else
        APPEND(self, 0xc4, extension | 0x01, source | 0x05);
    APPEND(self, code, (guint8)((in_memory ? 0x80 : 0xc0) | (result & 7) << 3 | (other & 7)));
    if (in_memory)
        append_word(self, b.number);
}

void
sx_x86_apply(SxX86Assembler *self, SxX86Operation operation, guint result, guint a, SxX86Operand b)
{
    append_instruction(self, (guint8)operation, result, a, b);
}

/* AVX-512 compares into a mask register, which vpmovm2q then spreads over a vector. */
void
sx_x86_compare(SxX86Assembler *self, SxX86Comparison comparison, guint result, guint a,
               SxX86Operand b)
{
    gboolean by_mask = self->vectors == SX_VECTORS_AVX512;

    append_instruction(self, COMPARE, by_mask ? MASK_REGISTER : result, a, b);
    APPEND(self, (guint8)comparison);
    if (by_mask)
        APPEND(self, 0x62, extend_registers(result, 0) | 0x12, 0xfe, 0x48, 0x38,
               (guint8)(0xc0 | (result & 7) << 3 | MASK_REGISTER));
}
