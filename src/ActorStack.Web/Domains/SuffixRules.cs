using System.Text;
using ActorStack.Web.Data;
using ActorStack.Web.Urls;

namespace ActorStack.Web.Domains;

/// <summary>The rules of a Public Suffix List as sorted ASCII lines. They are searched in place, so loading them parses nothing.</summary>
internal sealed class SuffixRules(string sortedLines)
{
    public static SuffixRules ReadEmbedded() => new(Encoding.Latin1.GetString(EmbeddedData.ReadBytes("public-suffixes.txt")));

    /// <summary>Reads the format of https://publicsuffix.org/list/.</summary>
    public static SuffixRules Parse(string list)
    {
        var rules = new List<string>();
        var number = 0;
        foreach (var line in list.AsSpan().TrimStart('\uFEFF').EnumerateLines())
        {
            number++;
            var text = line.Trim();
            if (text.IsEmpty || text.StartsWith("//"))
            {
                continue;
            }

            var rule = text.IndexOfAny(' ', '\t') is >= 0 and var end ? text[..end] : text;
            var mark = rule.StartsWith('!') ? "!" : rule.StartsWith("*.") ? "*." : "";
            var domain = HostParser.Parse(rule[mark.Length..], isSpecial: true, out var kind);
            if (domain is null || kind != HostKind.Domain || (mark == "!" && !domain.Contains('.'))
                || !domain.Split('.').All(label => label.Length > 0 && label.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_')))
            {
                throw new FormatException($"Line {number} is not a public suffix rule, such as co.uk, *.ck or !www.ck.");
            }

            rules.Add(mark + domain + "\n");
        }

        rules.Sort(StringComparer.Ordinal);
        return rules.Count > 0 ? new SuffixRules(string.Concat(rules)) : throw new FormatException("It holds no public suffix rules.");
    }

    /// <summary>
    /// Where the public suffix starts in a domain that has no empty label. An unlisted last label is a suffix, but not a known one.
    /// </summary>
    public (int Start, bool IsKnown) FindSuffix(ReadOnlySpan<char> domain)
    {
        for (var start = 0; ;)
        {
            var candidate = domain[start..];
            var dot = candidate.IndexOf('.');
            if (dot < 0)
            {
                return (start, Contains("", candidate) || Contains("*.", candidate));
            }

            if (Contains("!", candidate))
            {
                return (start + dot + 1, true);
            }

            if (Contains("", candidate) || Contains("*", candidate[dot..]))
            {
                return (start, true);
            }

            start += dot + 1;
        }
    }

    private bool Contains(string mark, ReadOnlySpan<char> name)
    {
        for (var lines = sortedLines.AsSpan(); !lines.IsEmpty;)
        {
            var start = lines[..(lines.Length / 2)].LastIndexOf('\n') + 1;
            var line = lines[start..][..lines[start..].IndexOf('\n')];
            var order = line.StartsWith(mark) ? line[mark.Length..].SequenceCompareTo(name) : line.SequenceCompareTo(mark);
            if (order == 0)
            {
                return true;
            }

            lines = order < 0 ? lines[(start + line.Length + 1)..] : lines[..start];
        }

        return false;
    }
}
