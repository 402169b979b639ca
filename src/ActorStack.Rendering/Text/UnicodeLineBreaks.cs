using static ActorStack.Rendering.Text.BreakClass;

namespace ActorStack.Rendering.Text;

/// <summary>
/// The Unicode line breaking algorithm (https://www.unicode.org/reports/tr14/), with the treatment of numbers that its test file uses.
/// </summary>
internal static class UnicodeLineBreaks
{
    /// <summary>Marks each character before which a line may or must break.</summary>
    /// <param name="text">A paragraph.</param>
    /// <param name="breakBefore">As long as the text.</param>
    /// <param name="tailor">Replaces the class of a character, or null for the untailored algorithm.</param>
    public static void Find(ReadOnlySpan<char> text, Span<bool> breakBefore, Func<BreakClass, BreakClass>? tailor = null)
    {
        breakBefore[..text.Length].Clear();
        var context = new Context { Previous = WJ, BeforeSpaces = WJ };
        for (int i = 0, length; i < text.Length; i += length)
        {
            var raw = UnicodeProperties.BreakClassOf(UnicodeProperties.CodePointAt(text, i, out length));
            var isAttached = raw is CM or ZWJ && i > 0 && context.Previous is not (BK or CR or LF or NL or SP or ZW);
            if (!isAttached)
            {
                var next = raw is CM or ZWJ ? AL : raw;
                next = tailor?.Invoke(next) ?? (next == CJ ? NS : next);
                breakBefore[i] = i > 0 && CanBreak(context, next, text[(i + length)..]);
                context.Advance(next);
            }

            context.AfterJoiner = raw == ZWJ;
        }
    }

    private static bool CanBreak(in Context context, BreakClass next, ReadOnlySpan<char> rest) => (context.Previous, next) switch
    {
        (CR, LF) => false,
        (BK or CR or LF or NL, _) => true,
        (_, BK or CR or LF or NL or SP or ZW) => false,
        _ when context.BeforeSpaces == ZW => true,
        _ when context.AfterJoiner => false,
        (WJ or GL, _) or (_, WJ) or (not (SP or BA or HY), GL) or (_, CL or CP or EX or IS or SY) => false,
        _ when (context.BeforeSpaces, next) is (OP or WideOP, _) or (QU, OP or WideOP) or (CL or CP, NS) or (B2, B2) => false,
        (SP, _) => true,
        (QU, _) or (_, QU) => false,
        (CB, _) or (_, CB) => true,
        (BB, _) or (_, BA or HY or NS or IN) or (SY, HL) => false,
        (HY or BA, _) when context.BeforePrevious == HL => false,
        (AL or HL or NU, AL or HL or NU or OP) or (CP or IS, AL or HL) or (CP, NU) => false,
        (PR, ID or ReservedPictograph or EB or EM) or (ID or ReservedPictograph or EB or EM, PO) => false,
        (PR or PO, AL or HL) or (AL or HL, PR or PO) => false,
        (PR or PO or HY, NU) => false,
        (PR or PO, OP or WideOP) => rest.IsEmpty || UnicodeProperties.BreakClassOf(UnicodeProperties.CodePointAt(rest, 0, out _)) != NU,
        (_, NU) when context.InNumber => false,
        (_, PO or PR) when context.InNumber || context.AfterClosedNumber => false,
        (JL, JL or JV or H2 or H3) or (JV or H2, JV or JT) or (JT or H3, JT) => false,
        (JL or JV or JT or H2 or H3, PO) or (PR, JL or JV or JT or H2 or H3) => false,
        (RI, RI) => !context.InFlag,
        (EB or ReservedPictograph, EM) => false,
        _ => true,
    };

    /// <summary>
    /// What the rules need to know of the text before a position. Marks count as the character that they are attached to.
    /// </summary>
    private struct Context
    {
        public BreakClass Previous, BeforePrevious, BeforeSpaces;
        public bool AfterJoiner, InNumber, AfterClosedNumber, InFlag;

        public void Advance(BreakClass next)
        {
            AfterClosedNumber = InNumber && next is CL or CP;
            InNumber = next == NU || (InNumber && next is SY or IS);
            InFlag = next == RI && !InFlag;
            BeforeSpaces = next == SP ? BeforeSpaces : next;
            (BeforePrevious, Previous) = (Previous, next);
        }
    }
}
