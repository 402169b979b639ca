using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace ActorStack.Web.Markup;

/// <summary>
/// The tags and attributes of https://html.spec.whatwg.org/#tokenization, read from bytes in an ASCII-compatible encoding without
/// allocating. Text, comments and quoted values are crossed by vectorised search. The caller plays the tree builder's part: it
/// reads raw text after the tags that start it, and says where CDATA sections count.
/// </summary>
internal ref struct TagReader(ReadOnlySpan<byte> markup)
{
    /// <summary>Names are cut to this length, which is longer than any that matters.</summary>
    public const int NameLength = 16;

    private const ulong Spaces = (1UL << '\t') | (1UL << '\n') | (1UL << '\f') | (1UL << '\r') | (1UL << ' ');
    private const ulong EndsTagName = Spaces | (1UL << '/') | (1UL << '>');

    private readonly ReadOnlySpan<byte> _markup = markup;
    private int _at;
    private bool _isInTag;

    // The last "-->" found, kept so that many scripts with an open "<!--" do not each search to the end of the page.
    private int _escapeEnd;

    /// <summary>Where the current tag's '&lt;' is.</summary>
    public int TagStart { get; private set; }

    public bool IsEndTag { get; private set; }

    /// <summary>Known once the attributes are read.</summary>
    public bool IsSelfClosing { get; private set; }

    /// <summary>Whether the input ended inside the tag, in which case a parser drops it.</summary>
    public bool IsCutOff { get; private set; }

    public bool AllowsCData { get; set; }

    /// <summary>
    /// Moves to the next start or end tag, and writes its name in lower case. Returns the name's length, or 0 at the end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int NextTag(scoped Span<char> name)
    {
        if (_isInTag)
        {
            FinishTag();
        }

        var markup = _markup;
        while (Find(markup, _at, (byte)'<') is var open && open < markup.Length - 2)
        {
            var isEnd = markup[open + 1] == '/';
            var start = open + (isEnd ? 2 : 1);
            if (char.IsAsciiLetter((char)markup[start]))
            {
                (TagStart, IsEndTag, IsSelfClosing) = (open, isEnd, false);
                _at = ReadName(markup, start, EndsTagName, name);
                var length = Math.Min(_at - start, name.Length);
                _isInTag = _at == markup.Length || markup[_at] != '>';
                _at += _isInTag ? 0 : 1;
                return length;
            }

            _at = markup[open + 1] is (byte)'!' or (byte)'?' or (byte)'/' ? EndOfComment(open) : open + 1;
        }

        _at = markup.Length;
        return 0;
    }

    /// <summary>Reads the tag's next attribute as <see cref="NextTag"/> reads a tag. Character references are left in the value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int NextAttribute(scoped Span<char> name, out Range value)
    {
        value = default;
        if (!_isInTag)
        {
            return 0;
        }

        var markup = _markup;
        var start = Skip(markup, _at, Spaces | (1UL << '/'));
        if (start == markup.Length || markup[start] == '>')
        {
            (_isInTag, IsCutOff, IsSelfClosing) = (false, start == markup.Length, start > _at && markup[start - 1] == '/');
            _at = Math.Min(start + 1, markup.Length);
            return 0;
        }

        _at = ReadName(markup, start, EndsTagName | (1UL << '='), name);
        var length = Math.Min(_at - start, name.Length);
        var at = Skip(markup, _at, Spaces);
        if (at == markup.Length || markup[at] != '=')
        {
            return length;
        }

        at = Skip(markup, at + 1, Spaces);
        if (at < markup.Length && markup[at] is (byte)'"' or (byte)'\'')
        {
            var close = Find(markup, at + 1, markup[at]);
            (value, _at) = ((at + 1)..close, Math.Min(close + 1, markup.Length));
            return length;
        }

        for (_at = at; _at < markup.Length && !IsIn(markup[_at], Spaces | (1UL << '>'));)
        {
            _at++;
        }

        value = at.._at;
        return length;
    }

    /// <summary>Moves past text and most tags that are only a name, for a reader of HTML that keeps no stack of elements.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SkipBareTags() => _at = _isInTag ? _at : BareTags.Skip(_markup, _at);

    /// <summary>Moves past the attributes that are left.</summary>
    public void FinishTag()
    {
        for (var initial = '\0'; _isInTag;)
        {
            NextAttribute(new Span<char>(ref initial), out _);
        }
    }

    /// <summary>Reads from the end of the current tag to the end tag of the given name.</summary>
    public ReadOnlySpan<byte> ReadRawText(scoped ReadOnlySpan<char> name)
    {
        FinishTag();
        var start = _at;
        while ((_at = Find(_at, "</"u8)) < _markup.Length && !IsNameAt(_at + 2, name))
        {
            _at += 2;
        }

        return _markup[start.._at];
    }

    /// <summary>Moves to a script's end tag. Inside <c>&lt;!--</c>, a <c>&lt;script&gt;</c> in the text uses up one end tag.</summary>
    public void SkipScript()
    {
        FinishTag();
        var (escapeEnd, isNested) = (0, false);
        for (; (_at = Find(_markup, _at, (byte)'<')) < _markup.Length; _at++)
        {
            var isEscaped = _at < escapeEnd;
            isNested &= isEscaped;
            if (_markup[_at..].StartsWith("</"u8) && IsNameAt(_at + 2, "script"))
            {
                if (!isNested)
                {
                    return;
                }

                isNested = false;
            }
            else if (isEscaped)
            {
                isNested |= IsNameAt(_at + 1, "script");
            }
            else if (_markup[_at..].StartsWith("<!--"u8))
            {
                escapeEnd = _escapeEnd = _escapeEnd >= _at + 2 ? _escapeEnd : Find(_at + 2, "-->"u8);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsIn(byte value, ulong set) => value < 64 && ((set >> value) & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Skip(ReadOnlySpan<byte> markup, int at, ulong set)
    {
        while (at < markup.Length && IsIn(markup[at], set))
        {
            at++;
        }

        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Find(ReadOnlySpan<byte> markup, int from, byte value)
    {
        // Most searches end within one vector, where a call would cost more than the search.
        var rest = markup[from..];
        if (Vector256.IsHardwareAccelerated && rest.Length >= Vector256<byte>.Count
            && Vector256.Equals(Vector256.Create(rest), Vector256.Create(value)).ExtractMostSignificantBits() is not 0 and var hits)
        {
            return from + BitOperations.TrailingZeroCount(hits);
        }

        return rest.IndexOf(value) is >= 0 and var offset ? from + offset : markup.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadName(ReadOnlySpan<byte> markup, int at, ulong endsName, Span<char> name)
    {
        // Widen and fold sixteen bytes at once. The name ends at the first that is below 'A', if that one is a delimiter.
        if (markup.Length - at >= NameLength && name.Length >= NameLength)
        {
            var bytes = Vector128.Create(markup[at..]);
            var end = BitOperations.TrailingZeroCount(Vector128.LessThan(bytes, Vector128.Create((byte)'A')).ExtractMostSignificantBits());
            if (end is > 0 and < NameLength && IsIn(markup[at + end], endsName))
            {
                var isUpper = Vector128.LessThan(bytes - Vector128.Create((byte)'A'), Vector128.Create((byte)26));
                var (first, second) = Vector128.Widen(bytes | (isUpper & Vector128.Create((byte)0x20)));
                var units = MemoryMarshal.Cast<char, ushort>(name);
                first.CopyTo(units);
                second.CopyTo(units[Vector128<ushort>.Count..]);
                return at + end;
            }
        }

        var length = 0;
        do
        {
            if (length < name.Length)
            {
                name[length++] = (char)(markup[at] | (char.IsAsciiLetterUpper((char)markup[at]) ? 0x20 : 0));
            }
        }
        while (++at < markup.Length && !IsIn(markup[at], endsName));
        return at;
    }

    private readonly int Find(int from, scoped ReadOnlySpan<byte> text) =>
        _markup[from..].IndexOf(text) is >= 0 and var offset ? from + offset : _markup.Length;

    private readonly bool IsNameAt(int at, scoped ReadOnlySpan<char> name) =>
        at + name.Length < _markup.Length
        && IsIn(_markup[at + name.Length], EndsTagName)
        && Ascii.EqualsIgnoreCase(_markup.Slice(at, name.Length), name);

    /// <summary>Finds the end of a comment, a CDATA section, a doctype, or anything else that HTML takes for a comment.</summary>
    private readonly int EndOfComment(int open)
    {
        if (!_markup[open..].StartsWith("<!--"u8))
        {
            return Find(open, AllowsCData && _markup[open..].StartsWith("<![CDATA["u8) ? "]]>"u8 : ">"u8);
        }

        // The opening dashes can close a comment too, as in "<!-->", but not with a '!' after them.
        var at = open + 2;
        while ((at = Find(at, "--"u8)) < _markup.Length
            && !_markup[at..].StartsWith("-->"u8) && !(at >= open + 4 && _markup[at..].StartsWith("--!>"u8)))
        {
            at++;
        }

        return at;
    }
}
