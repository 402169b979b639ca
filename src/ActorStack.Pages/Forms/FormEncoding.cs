using System.Buffers;
using System.Text;
using ActorStack.Web.Encodings;
using ActorStack.Web.Urls;

namespace ActorStack.Pages.Forms;

/// <summary>The three ways in which a form's entries become a request's body.</summary>
internal static class FormEncoding
{
    private static readonly SearchValues<char> Kept =
        SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789*-._ ");

    public static string Escape(string text, WebEncoding encoding)
    {
        var escaped = new StringBuilder();
        Array.ForEach(encoding.Encode(text), value => PercentEncoding.Append(escaped, value, Kept));
        return escaped.Replace(' ', '+').ToString();
    }

    public static string Query(List<FormEntry> entries, WebEncoding encoding) =>
        string.Join('&', entries.Select(entry => $"{Escape(Lines(entry.Name), encoding)}={Escape(Lines(entry.Value), encoding)}"));

    public static (string Type, byte[] Body) Body(List<FormEntry> entries, string? type, WebEncoding encoding)
    {
        var boundary = $"----FormBoundary{Guid.NewGuid():N}";
        return type?.ToLowerInvariant() switch
        {
            "multipart/form-data" =>
                ($"multipart/form-data; boundary={boundary}", encoding.Encode($"{string.Concat(entries.Select(Part))}--{boundary}--\r\n")),
            "text/plain" => ("text/plain", encoding.Encode(string.Concat(entries.Select(entry => Lines($"{entry.Name}={entry.Value}\n"))))),
            _ => ("application/x-www-form-urlencoded", Encoding.ASCII.GetBytes(Query(entries, encoding))),
        };

        string Part(FormEntry entry) =>
            $"--{boundary}\r\nContent-Disposition: form-data; " +
            $"name=\"{entry.Name.ReplaceLineEndings("%0D%0A").Replace("\"", "%22", StringComparison.Ordinal)}\"" +
            $"{(entry.IsFile ? "; filename=\"\"\r\nContent-Type: application/octet-stream" : "")}\r\n\r\n{Lines(entry.Value)}\r\n";
    }

    private static string Lines(string text) =>
        new StringBuilder(text).Replace("\r\n", "\n").Replace('\r', '\n').Replace("\n", "\r\n").ToString();
}
