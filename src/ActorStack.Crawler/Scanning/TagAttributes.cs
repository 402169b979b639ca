using System.Runtime.CompilerServices;
using System.Text;
using ActorStack.Web.Markup;

namespace ActorStack.Crawler.Scanning;

/// <summary>The attributes that can hold a link or say something about one.</summary>
internal enum Attr
{
    Href, XlinkHref, Src, Srcset, ImageSrcset, Srcdoc, LowSrc, Poster, Data, Code, Codebase, Background, Style,
    Rel, As, Nonce, Integrity, Name, Content, HttpEquiv, Encoding, FontStyling, Count,
}

/// <summary>Where the attributes of the current tag lie. Of two with one name, the first counts.</summary>
internal ref struct TagAttributes(ReadOnlySpan<byte> markup)
{
    private readonly ReadOnlySpan<byte> _markup = markup;
    private Values _values;
    private uint _present;

    public readonly bool IsEmpty => _present == 0;

    /// <summary>The value as it is written; empty when the attribute is absent.</summary>
    public readonly ReadOnlySpan<byte> this[Attr attribute] => Has(attribute) ? _markup[_values[(int)attribute]] : [];

    public readonly bool Has(Attr attribute) => (_present & (1u << (int)attribute)) != 0;

    /// <summary>The decoded value, or null.</summary>
    public readonly string? Text(Attr attribute)
    {
        var text = Has(attribute) ? Encoding.UTF8.GetString(this[attribute]).Replace('\0', '\uFFFD') : null;
        return text?.Contains('&') == true ? CharacterReferences.Decode(text, isAttribute: true) : text;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ref TagReader reader, scoped Span<char> nameBuffer)
    {
        _present = 0;
        while (reader.NextAttribute(nameBuffer, out var value) is > 0 and var length)
        {
            if (Identify(nameBuffer[..length]) is not Attr.Count and var attribute && !Has(attribute))
            {
                _present |= 1u << (int)attribute;
                _values[(int)attribute] = value;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Attr Identify(ReadOnlySpan<char> name) => name switch
    {
        "href" => Attr.Href,
        "xlink:href" => Attr.XlinkHref,
        "src" => Attr.Src,
        "srcset" => Attr.Srcset,
        "imagesrcset" => Attr.ImageSrcset,
        "srcdoc" => Attr.Srcdoc,
        "lowsrc" => Attr.LowSrc,
        "poster" => Attr.Poster,
        "data" => Attr.Data,
        "code" => Attr.Code,
        "codebase" => Attr.Codebase,
        "background" => Attr.Background,
        "style" => Attr.Style,
        "rel" => Attr.Rel,
        "as" => Attr.As,
        "nonce" => Attr.Nonce,
        "integrity" => Attr.Integrity,
        "name" => Attr.Name,
        "content" => Attr.Content,
        "http-equiv" => Attr.HttpEquiv,
        "encoding" => Attr.Encoding,
        "color" or "face" or "size" => Attr.FontStyling,
        _ => Attr.Count,
    };

    [InlineArray((int)Attr.Count)]
    private struct Values
    {
        private Range _first;
    }
}
