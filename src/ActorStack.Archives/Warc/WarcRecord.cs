using System.Globalization;
using ActorStack.Core.Buffers;

namespace ActorStack.Archives.Warc;

/// <summary>A record that was read. Dispose it to free its block.</summary>
/// <param name="Fields">Its header.</param>
/// <param name="Block">Its content.</param>
/// <param name="Offset">Where it, or the gzip member that holds it, begins in the file.</param>
/// <param name="IndexInMember">How many records come before it in that member: 0, unless the file was gzipped as a whole.</param>
/// <param name="Length">The bytes from <paramref name="Offset"/> to its end in the file, or null when its member goes on.</param>
internal sealed record WarcRecord(WarcFields Fields, ByteSpool Block, long Offset, int IndexInMember, long? Length) : IDisposable
{
    public string? Type => Fields["WARC-Type"];

    public string? Id => Fields["WARC-Record-ID"];

    /// <summary>The target, without the angle brackets that some WARC 1.0 writers put around it.</summary>
    public string? TargetUri => Fields["WARC-Target-URI"] is ['<', .. var inner, '>'] ? inner : Fields["WARC-Target-URI"];

    public DateTimeOffset? Date =>
        DateTimeOffset.TryParse(Fields["WARC-Date"], CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date) ? date : null;

    public void Dispose() => Block.Dispose();
}
