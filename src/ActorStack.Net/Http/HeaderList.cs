using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace ActorStack.Net.Http;

/// <summary>One header line. Each character of the value stands for the byte of the same number, as in Latin-1.</summary>
/// <param name="Name">The name, as it was spelt.</param>
/// <param name="Value">The value, without the white space around it.</param>
public readonly record struct Header(string Name, string Value)
{
    /// <summary>Whether the header has this name, in any case.</summary>
    public bool Is(string name) => Name.Equals(name, StringComparison.OrdinalIgnoreCase);
}

/// <summary>Headers in their order. It is immutable, and can be written as <c>[new("Accept", "*/*")]</c>.</summary>
[SuppressMessage("Naming", "CA1710", Justification = "It is what the Fetch Standard calls a header list.")]
[CollectionBuilder(typeof(HeaderList), nameof(Create))]
public sealed class HeaderList : IReadOnlyCollection<Header>
{
    private static readonly HeaderList Empty = new([]);

    private readonly Header[] _headers;

    private HeaderList(Header[] headers) => _headers = headers;

    /// <inheritdoc/>
    public int Count => _headers.Length;

    internal ReadOnlySpan<Header> Span => _headers;

    /// <summary>The values of every header of this name, joined by commas; null if there is none.</summary>
    public string? this[string name] => Get(name);

    /// <summary>Makes a list of these headers.</summary>
    public static HeaderList Create(ReadOnlySpan<Header> headers) => headers.IsEmpty ? Empty : new HeaderList(headers.ToArray());

    /// <summary>The value of each header of this name, for those such as <c>Set-Cookie</c> that cannot be joined.</summary>
    public IReadOnlyList<string> GetAll(string name)
    {
        List<string>? values = null;
        foreach (var header in _headers)
        {
            if (header.Is(name))
            {
                (values ??= new List<string>(1)).Add(header.Value);
            }
        }

        return values ?? (IReadOnlyList<string>)[];
    }

    /// <summary>A copy in which this is the one header of its name.</summary>
    public HeaderList With(string name, string value) => [.. Without(name), new Header(name, value)];

    /// <summary>A copy without the headers of these names.</summary>
    public HeaderList Without(params string[] names) => Count == 0 ? this : [.. _headers.Where(header => !names.Any(header.Is))];

    /// <inheritdoc/>
    public IEnumerator<Header> GetEnumerator() => ((IEnumerable<Header>)_headers).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal string? Get(string name)
    {
        string? joined = null;
        foreach (var header in _headers)
        {
            if (header.Is(name))
            {
                if (joined is not null)
                {
                    return string.Join(", ", GetAll(name));
                }

                joined = header.Value;
            }
        }

        return joined;
    }

    /// <summary>Whether a header that is a list of words has this one.</summary>
    internal bool HasToken(string name, string token)
    {
        var list = Get(name).AsSpan();
        foreach (var item in list.Split(','))
        {
            if (list[item].Trim(" \t").Equals(token, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
