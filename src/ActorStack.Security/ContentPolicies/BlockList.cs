using System.Net;
using ActorStack.Core;
using ActorStack.Core.Text;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Security.ContentPolicies;

/// <summary>
/// Hosts to load nothing from. A hosts-file line (<c>0.0.0.0 ads.example</c>) blocks exactly its names. A domain line
/// (<c>ads.example</c>, <c>*.ads.example</c> or <c>||ads.example^</c>) also blocks the subdomains.
/// </summary>
internal sealed class BlockList
{
    public const int MaxEntries = 5_000_000;

    // Every hosts file begins by naming the machine itself.
    private static readonly string[] Boilerplate = ["localhost", "localhost.localdomain", "local", "broadcasthost", "0.0.0.0"];

    private readonly Dictionary<string, int> _hosts = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int> _domains = new(StringComparer.Ordinal);

    /// <summary>
    /// Reads a list. A line that cannot be read is an error: to skip it would let through what the operator meant to block.
    /// </summary>
    public BlockList(string name, IEnumerable<(int Number, string Text)> lines)
    {
        Name = name;
        foreach (var (number, text) in lines)
        {
            if (!TryAdd(text, number))
            {
                var quote = AsciiText.Cut(text.Trim(), 80);
                throw new ActorStackException(
                    $"Line {number} of the block list {name} is neither a domain nor a hosts-file entry: \"{quote}\".");
            }

            if (_hosts.Count + _domains.Count > MaxEntries)
            {
                throw new ActorStackException($"The block list {name} has more than {MaxEntries} entries.");
            }
        }
    }

    public string Name { get; }

    public static BlockList Read(string path) => new(path, TextFile.ReadLines(path));

    /// <summary>The number of the line that blocks <paramref name="host"/>, or null.</summary>
    public int? FindLine(string host)
    {
        if (_hosts.TryGetValue(host, out var line))
        {
            return line;
        }

        var domains = _domains.GetAlternateLookup<ReadOnlySpan<char>>();
        for (var name = host.AsSpan(); !name.IsEmpty; name = name.IndexOf('.') is >= 0 and var dot ? name[(dot + 1)..] : [])
        {
            if (domains.TryGetValue(name, out line))
            {
                return line;
            }
        }

        return null;
    }

    private static string? ParseDomain(string word) => word switch
    {
        ['|', '|', .. var domain, '^'] => HostName.Parse(domain),
        ['*', '.', .. var domain] => HostName.Parse(domain),
        ['.', .. var domain] => HostName.Parse(domain),
        _ => WebUrl.TryParse(word) is { IsHttp: true, PathAndQuery: "/" } site ? site.Host : HostName.Parse(word),
    };

    private static bool TryAdd(Dictionary<string, int> table, string? host, int number)
    {
        // The URL parser lets punctuation into a host, but here it is the sign of another kind of list.
        if (host is null || (host[0] != '[' && !host.All(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-' or '_')))
        {
            return false;
        }

        table.TryAdd(HostName.Key(host), number);
        return true;
    }

    private bool TryAdd(string line, int number)
    {
        // In an Adblock list, "example.com##.ad" hides an element. Read as a domain and a comment, it would block the site.
        line = line.Trim().TrimStart('\ufeff');
        if (line is ['!' or '#', ..] or [';', ..] || line.StartsWith("[Adblock", StringComparison.OrdinalIgnoreCase))
        {
            return true;
        }

        var words = line.Split([' ', '\t', '\u00a0', ',', ';', '"', '\u001a'], StringSplitOptions.RemoveEmptyEntries)
            .TakeWhile(word => word[0] != '#')
            .ToList();
        if (words.Count > 1 && IPAddress.TryParse(words[0].Split('%')[0], out _))
        {
            return words.Skip(1).Select(word => word.Split('#')[0])
                .Where(name => !Boilerplate.Contains(name, StringComparer.OrdinalIgnoreCase) &&
                    !name.StartsWith("ip6-", StringComparison.Ordinal))
                .All(name => TryAdd(_hosts, HostName.Parse(name), number));
        }

        return words.Count == 0 || (words.Count == 1 && TryAdd(_domains, ParseDomain(words[0]), number));
    }
}
