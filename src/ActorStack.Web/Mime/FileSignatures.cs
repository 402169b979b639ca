using System.Buffers.Binary;

namespace ActorStack.Web.Mime;

/// <summary>The byte patterns of https://mimesniff.spec.whatwg.org/#matching-a-mime-type-pattern.</summary>
internal static class FileSignatures
{
    public static string? Image(ReadOnlySpan<byte> head) => head switch
    {
        [0, 0, 1 or 2, 0, ..] => "image/x-icon",
        [0x89, 0x50, 0x4E, 0x47, 0x0D, 0x0A, 0x1A, 0x0A, ..] => "image/png",
        [0xFF, 0xD8, 0xFF, ..] => "image/jpeg",
        _ when head.StartsWith("BM"u8) => "image/bmp",
        _ when head.StartsWith("GIF87a"u8) || head.StartsWith("GIF89a"u8) => "image/gif",
        _ when IsContainer(head, "RIFF"u8, "WEBPVP"u8) => "image/webp",
        _ => null,
    };

    public static string? AudioOrVideo(ReadOnlySpan<byte> head) => head switch
    {
        _ when IsContainer(head, "FORM"u8, "AIFF"u8) => "audio/aiff",
        _ when IsContainer(head, "RIFF"u8, "AVI "u8) => "video/avi",
        _ when IsContainer(head, "RIFF"u8, "WAVE"u8) => "audio/wave",
        _ when head.StartsWith("OggS\0"u8) => "application/ogg",
        _ when head.StartsWith("MThd\0\0\0\u0006"u8) => "audio/midi",
        _ when IsMp4(head) => "video/mp4",
        [0x1A, 0x45, 0xDF, 0xA3, ..] when head[..Math.Min(head.Length, 56)].IndexOf("webm"u8) >= 0 => "video/webm",
        _ when head.StartsWith("ID3"u8) || IsMp3(head) => "audio/mpeg",
        _ => null,
    };

    public static string? Archive(ReadOnlySpan<byte> head) => head switch
    {
        [0x1F, 0x8B, 0x08, ..] => "application/x-gzip",
        _ when head.StartsWith("PK\u0003\u0004"u8) => "application/zip",
        _ when head.StartsWith("Rar!\u001A\u0007\0"u8) => "application/x-rar-compressed",
        _ => null,
    };

    private static bool IsContainer(ReadOnlySpan<byte> head, ReadOnlySpan<byte> container, ReadOnlySpan<byte> format) =>
        head.Length > 8 && head.StartsWith(container) && head[8..].StartsWith(format);

    private static bool IsMp4(ReadOnlySpan<byte> head)
    {
        var boxSize = head.Length >= 12 && head[4..].StartsWith("ftyp"u8) ? BinaryPrimitives.ReadUInt32BigEndian(head) : 0;

        // The major brand is at 8, a version at 12, and compatible brands follow.
        for (var at = 8; at < boxSize && boxSize <= head.Length && boxSize % 4 == 0; at += at == 8 ? 8 : 4)
        {
            if (head[at..].StartsWith("mp4"u8))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>An MP3 file without tags has no signature but two frames in a row.</summary>
    private static bool IsMp3(ReadOnlySpan<byte> head) =>
        Mp3FrameLength(head) is > 0 and var length && length < head.Length && Mp3FrameLength(head[length..]) > 0;

    private static int Mp3FrameLength(ReadOnlySpan<byte> head)
    {
        if (head is not [0xFF, var format, var rates, _, ..] || (format & 0xE6) != 0xE2 || rates >> 4 == 15 || (rates & 0x0C) == 0x0C)
        {
            return 0;
        }

        var version = (format >> 3) & 3;
        ReadOnlySpan<int> kilobits = version == 3
            ? [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320]
            : [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
        ReadOnlySpan<int> hertz = [44100, 48000, 32000];
        return ((version == 0 ? 288_000 : 144_000) * kilobits[rates >> 4] / hertz[(rates >> 2) & 3]) + ((rates >> 1) & 1);
    }
}
