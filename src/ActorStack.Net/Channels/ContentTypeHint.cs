using ActorStack.Web.Mime;

namespace ActorStack.Net.Channels;

/// <summary>What a channel knows of a body's type before it has seen the body.</summary>
internal static class ContentTypeHint
{
    /// <summary>The declared type, with the caller's hint standing in for a type or a charset that is missing.</summary>
    public static MimeType? Apply(MimeType? declared, MimeType? hint)
    {
        if (hint is null || IsUnknown(declared))
        {
            return hint ?? declared;
        }

        return declared!.Charset is null && hint.Charset is { } charset ? declared.WithCharset(charset) : declared;
    }

    /// <summary>How much of the body the start waits for. Types that sniffing never changes do not wait, so that they can stream.</summary>
    public static int BytesToSniff(MimeType? supplied) => supplied switch
    {
        _ when IsUnknown(supplied) => MimeSniffer.HeaderLength,
        { Essence: "text/plain" } => 1,
        { Type: "image" or "audio" or "video" } => 64,
        _ => 0,
    };

    private static bool IsUnknown(MimeType? type) => type?.Essence is null or "unknown/unknown" or "application/unknown" or "*/*";
}
