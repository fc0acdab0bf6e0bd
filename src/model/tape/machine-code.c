#include "model/tape/machine-code.h"

#include "base/platform/platform.h"
#include "model/tape/x86-assembler.h"

/* Offsets have 31 bits. */
#define MOST_BYTES (1U << 30)

#define SOON 32 /* instructions */

/* The first vector registers serve within one instruction of the tape. The others keep results. */
enum {
    FIRST,
    SECOND,
    THIRD,
    N_SCRATCH,
};

/* The code begins with a vector of each. */
enum {
    ZERO,
    ONE,
    SIGN_BIT,
    N_CONSTANTS,
};

struct SxMachineCode {
    guint8 *code;
    gsize size;
    GArray *sections;
};

/* An input, a constant or the result of an instruction. */
typedef struct {
    guint first_reader; /* G_MAXUINT for none */
    guint last_reader;
    gboolean is_output;
    guint vector; /* the register that was last given it; 0 for none */
} Value;

typedef struct {
    SxX86Assembler assembler;
    const SxTape *tape;
    gsize stride;
    Value *results;                               /* by instruction */
    Value *initial;                               /* by register of the tape */
    Value **latest;                               /* likewise */
    const Value *kept[SX_X86_N_VECTOR_REGISTERS]; /* in the section at hand */
} Compiler;

static const SxInstruction *
get_instruction(const SxTape *tape, guint index)
{
    return &g_array_index(tape->body, SxInstruction, index);
}

static void
note_reader(Value *value, guint reader)
{
    value->first_reader = MIN(value->first_reader, reader);
    value->last_reader = reader;
}

static guint
count_operands(const SxInstruction *instruction)
{
    return sx_op_arity(instruction->op) + (instruction->form != SX_FORM_PLAIN);
}

static void
rewind_values(Compiler *self)
{
    for (guint i = 0; i < self->tape->n_registers; i++)
        self->latest[i] = &self->initial[i];
}

static void
find_readers(Compiler *self)
{
    const SxTape *tape = self->tape;

    rewind_values(self);
    for (guint k = 0; k < tape->body->len; k++) {
        const SxInstruction *next = get_instruction(tape, k);
        const guint *operands = next->call ? next->call->arguments : next->operands;

        for (guint i = 0; i < (next->call ? next->call->n_arguments : count_operands(next)); i++)
            note_reader(self->latest[operands[i]], k);
        self->results[k].first_reader = G_MAXUINT;
        self->latest[next->result] = &self->results[k];
    }
    for (guint i = 0; i < tape->outputs->len; i++)
        self->latest[g_array_index(tape->outputs, guint, i)]->is_output = TRUE;
    rewind_values(self);
}

static SxX86Operand
in_register(guint vector)
{
    return (SxX86Operand){SX_X86_IN_REGISTER, vector};
}

static SxX86Operand
constant(guint which)
{
    return (SxX86Operand){SX_X86_AT_CONSTANTS, which * SX_LANE_BLOCK * (guint32)sizeof(double)};
}

static SxX86Operand
in_memory(const Compiler *self, guint index, gboolean varies)
{
    return (SxX86Operand){varies ? SX_X86_AT_LANES : SX_X86_AT_UNIFORM,
                          (guint32)(index * self->stride * sizeof(double))};
}

static SxX86Operand
find_operand(const Compiler *self, const SxInstruction *instruction, guint which)
{
    guint index = instruction->operands[which];
    const Value *value = self->latest[index];

    return self->kept[value->vector] == value ? in_register(value->vector)
                                              : in_memory(self, index, instruction->varying[which]);
}

/* Returns the register that has @operand, which is @scratch unless another has it already. */
static guint
fetch(Compiler *self, SxX86Operand operand, guint scratch)
{
    if (operand.base == SX_X86_IN_REGISTER)
        return operand.number;
    sx_x86_apply(&self->assembler, SX_X86_LOAD, scratch, 0, operand);
    return scratch;
}

static void
emit_arithmetic(Compiler *self, SxOp op, guint result, SxX86Operand a, SxX86Operand b)
{
    static const SxX86Operation operations[] = {
        [SX_OP_ADD] = SX_X86_ADD,           [SX_OP_SUBTRACT] = SX_X86_SUBTRACT,
        [SX_OP_MULTIPLY] = SX_X86_MULTIPLY, [SX_OP_DIVIDE] = SX_X86_DIVIDE,
        [SX_OP_MIN] = SX_X86_MIN,           [SX_OP_MAX] = SX_X86_MAX,
    };

    sx_x86_apply(&self->assembler, operations[op], result, fetch(self, a, FIRST), b);
}

/* The value in SECOND, or NaN where @a or @b is. A lane with all bits set is a NaN. */
static void
emit_unless_nan(Compiler *self, guint result, guint a, SxX86Operand b)
{
    sx_x86_compare(&self->assembler, SX_X86_UNORDERED, THIRD, a, b);
    sx_x86_apply(&self->assembler, SX_X86_OR, result, SECOND, in_register(THIRD));
}

/* For the operations that choose between values, by register @a. */
static void
emit_choice(Compiler *self, SxOp op, guint result, guint a, SxX86Operand b, SxX86Operand c)
{
    static const SxX86Comparison comparisons[] = {
        [SX_OP_LESS] = SX_X86_LESS,       [SX_OP_LESS_EQUAL] = SX_X86_LESS_EQUAL,
        [SX_OP_GREATER] = SX_X86_GREATER, [SX_OP_GREATER_EQUAL] = SX_X86_GREATER_EQUAL,
        [SX_OP_EQUAL] = SX_X86_EQUAL,
    };
    SxX86Assembler *assembler = &self->assembler;

    if (op == SX_OP_IF) {
        sx_x86_compare(assembler, SX_X86_EQUAL, THIRD, a, constant(ZERO));
        sx_x86_apply(assembler, SX_X86_AND_NOT, SECOND, THIRD, b);
        sx_x86_apply(assembler, SX_X86_AND, THIRD, THIRD, c);
        sx_x86_apply(assembler, SX_X86_OR, SECOND, SECOND, in_register(THIRD));
    } else if (op == SX_OP_MIN || op == SX_OP_MAX) {
        emit_arithmetic(self, op, SECOND, in_register(a), b);
    } else {
        sx_x86_compare(assembler, comparisons[op], SECOND, a, b);
        sx_x86_apply(assembler, SX_X86_AND, SECOND, SECOND, constant(ONE));
    }
    emit_unless_nan(self, result, a, op == SX_OP_IF ? in_register(a) : b);
}

static gboolean
is_compiled(SxOp op)
{
    return op <= SX_OP_DIVIDE || (op >= SX_OP_NEGATE && op <= SX_OP_EQUAL) || op == SX_OP_IF ||
           op == SX_OP_SQRT || op == SX_OP_ABS || op == SX_OP_MIN || op == SX_OP_MAX;
}

/* @result may be the register of an operand, so it is written last. */
static void
emit_operation(Compiler *self, const SxInstruction *instruction, const SxX86Operand *operands,
               guint result)
{
    SxX86Assembler *assembler = &self->assembler;
    SxX86Operand a = operands[0], b = operands[1], c = operands[2];
    SxOp op = instruction->op;

    if (instruction->form != SX_FORM_PLAIN) {
        emit_arithmetic(self, instruction->inner, SECOND, a, b);
        a = instruction->form == SX_FORM_INNER_LEFT ? in_register(SECOND) : c;
        b = instruction->form == SX_FORM_INNER_LEFT ? c : in_register(SECOND);
    }
    if (op <= SX_OP_DIVIDE)
        emit_arithmetic(self, op, result, a, b);
    else if (op == SX_OP_SQRT)
        sx_x86_apply(assembler, SX_X86_SQRT, result, 0, a);
    else if (op == SX_OP_NEGATE || op == SX_OP_ABS)
        sx_x86_apply(assembler, op == SX_OP_ABS ? SX_X86_AND_NOT : SX_X86_XOR, result,
                     fetch(self, constant(SIGN_BIT), FIRST), a);
    else
        emit_choice(self, op, result, fetch(self, a, FIRST), b, c);
}

/* Gives @value a register whose last reader comes before the instruction @index, if there is one.
 */
static gboolean
keep(Compiler *self, Value *value, guint index)
{
    for (guint v = N_SCRATCH; v < SX_X86_N_VECTOR_REGISTERS; v++) {
        if (!self->kept[v] || self->kept[v]->last_reader < index) {
            self->kept[v] = value;
            value->vector = v;
            return TRUE;
        }
    }
    return FALSE;
}

/* An operand that will soon be read again is loaded once. A result is stored only if it is read
 * from elsewhere than its register. */
static void
emit_instruction(Compiler *self, guint index, guint end)
{
    const SxInstruction *instruction = get_instruction(self->tape, index);
    Value *result = &self->results[index];

    for (guint i = 0; i < count_operands(instruction); i++) {
        Value *value = self->latest[instruction->operands[i]];
        SxX86Operand operand = find_operand(self, instruction, i);

        if (operand.base != SX_X86_IN_REGISTER && value->last_reader > index &&
            value->last_reader < MIN(end, index + SOON) && keep(self, value, index))
            fetch(self, operand, value->vector);
    }

    SxX86Operand operands[SX_OP_MAX_OPERANDS];
    for (guint i = 0; i < SX_OP_MAX_OPERANDS; i++)
        operands[i] = find_operand(self, instruction, i);

    gboolean is_kept = result->first_reader < end && keep(self, result, index + 1);
    emit_operation(self, instruction, operands, result->vector);
    if (!is_kept || result->is_output || result->last_reader >= end)
        sx_x86_apply(&self->assembler, SX_X86_STORE, result->vector, 0,
                     in_memory(self, instruction->result, TRUE));
    self->latest[instruction->result] = result;
}

static SxCodeSection
emit_section(Compiler *self, guint first, guint end)
{
    SxCodeSection section = {first, end - first, self->assembler.code->len};

    memset(self->kept, 0, sizeof self->kept);
    sx_x86_begin_loop(&self->assembler);
    for (guint k = first; k < end; k++)
        emit_instruction(self, k, end);
    sx_x86_end_loop(&self->assembler);
    return section;
}

/* A single instruction would gain nothing. */
static void
emit_sections(Compiler *self, GArray *sections)
{
    static const double constants[N_CONSTANTS] = {[ONE] = 1, [SIGN_BIT] = -0.0};
    guint count = self->tape->body->len;

    for (guint k = 0; k < N_CONSTANTS * SX_LANE_BLOCK; k++)
        g_byte_array_append(self->assembler.code, (const guint8 *)&constants[k / SX_LANE_BLOCK],
                            sizeof(double));
    for (guint first = 0, end = 0; first < count; first = end + 1) {
        for (end = first; end < count && is_compiled(get_instruction(self->tape, end)->op);)
            end++;
        if (end - first > 1) {
            SxCodeSection section = emit_section(self, first, end);

            g_array_append_val(sections, section);
        }
        for (guint k = first; k <= end && k < count; k++)
            self->latest[get_instruction(self->tape, k)->result] = &self->results[k];
    }
}

SxMachineCode *
sx_machine_code_new(const SxTape *tape, gsize stride, SxVectors vectors)
{
    if (vectors == SX_VECTORS_PORTABLE || tape->n_registers * stride * sizeof(double) > MOST_BYTES)
        return NULL;

    g_autoptr(GByteArray) code = g_byte_array_new();
    g_autoptr(GArray) sections = g_array_new(FALSE, FALSE, sizeof(SxCodeSection));
    g_autofree Value *values = g_new0(Value, tape->body->len + tape->n_registers);
    g_autofree Value **latest = g_new0(Value *, tape->n_registers);
    Compiler compiler = {{code, vectors}, tape, stride, values, values + tape->body->len, latest};

    find_readers(&compiler);
    emit_sections(&compiler, sections);

    guint8 *runnable = sections->len > 0 ? sx_platform_code_new(code->data, code->len) : NULL;
    if (!runnable)
        return NULL;

    SxMachineCode *self = g_new(SxMachineCode, 1);
    *self = (SxMachineCode){runnable, code->len, g_steal_pointer(&sections)};
    return self;
}

void
sx_machine_code_free(SxMachineCode *self)
{
    sx_platform_code_free(self->code, self->size);
    g_array_unref(self->sections);
    g_free(self);
}

const SxCodeSection *
sx_machine_code_get_sections(const SxMachineCode *self, guint *count)
{
    *count = self->sections->len;
    return &g_array_index(self->sections, SxCodeSection, 0);
}

void
sx_machine_code_run(const SxMachineCode *self, const SxCodeSection *section, double *registers,
                    guint lanes)
{
    SxX86Loop loop = (SxX86Loop)(gpointer)(self->code + section->offset);

    loop(registers, registers + lanes, registers, self->code);
}
