using ActorStack.Core;

namespace ActorStack.Archives.Zip;

/// <summary>Why an operation on a zip archive failed.</summary>
public enum ZipError
{
    /// <summary>The archive, the entry or the file to add does not exist.</summary>
    NotFound,

    /// <summary>The entry or the file to extract to exists already.</summary>
    AlreadyExists,

    /// <summary>The archive is no zip file, or is damaged.</summary>
    Corrupt,

    /// <summary>The entry is encrypted or not compressed with deflate, or the archive spans several files.</summary>
    Unsupported,

    /// <summary>The writer is busy with its queue or another change.</summary>
    InProgress,

    /// <summary>A name, time, level, alignment, comment or pattern is not allowed.</summary>
    InvalidArgument,

    /// <summary>The entry would be written outside the folder that it is extracted to.</summary>
    UnsafePath,

    /// <summary>A size or count is over its limit.</summary>
    TooLarge,
}

/// <summary>A failure that concerns a zip archive.</summary>
public sealed class ZipException : ActorStackException
{
    internal ZipException(ZipError error, string message, Exception? cause = null)
        : base(message, cause) => Error = error;

    /// <summary>The kind of failure.</summary>
    public ZipError Error { get; }
}
