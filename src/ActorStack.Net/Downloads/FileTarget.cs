using System.Text.Json;
using System.Text.Json.Serialization;
using ActorStack.Net.Cache;
using ActorStack.Net.Channels;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Downloads;

/// <summary>
/// A file, and until it is whole a note beside it of the version that it is the start of. The file is emptied before the note changes and
/// the note is written before the file grows, so wherever a process is killed, the note is true or absent.
/// </summary>
internal sealed partial class FileTarget : DownloadTarget
{
    public const string NoteSuffix = ".actorstack";

    private const int NoteVersion = 1;

    private readonly FileStream _file;
    private readonly string _notePath;
    private readonly string _source;
    private readonly bool _isNew;
    private long _length;

    public FileTarget(string path, WebUrl url)
    {
        // A hash, because a URL can hold a token.
        _source = StoredResponse.Hash(url.WithoutCredentials().WithoutFragment().Href);
        (_notePath, _isNew) = (path + NoteSuffix, !File.Exists(path));
        var note = ReadNote(_notePath);
        _file = Directory.Exists(path) ? throw new IOException($"{path} is a folder.") : Open(path, FileMode.OpenOrCreate);
        if (!_file.CanSeek)
        {
            _file.Dispose();
            throw new IOException($"{path} is not a regular file, so a download could not be resumed in it.");
        }

        _length = _file.Length;
        Version = note?.Source == _source && _length > 0 ? note.File : null;
        WrittenAt = File.GetLastWriteTimeUtc(_file.SafeFileHandle);
    }

    public override long Length => _length;

    public override void Append(ReadOnlySpan<byte> bytes)
    {
        RandomAccess.Write(_file.SafeFileHandle, bytes, _length);
        _length += bytes.Length;
    }

    public override void Read(long position, Span<byte> bytes)
    {
        _file.Position = position;
        _file.ReadExactly(bytes);
    }

    public override void Describe(FileVersion version)
    {
        if (version != Version)
        {
            using var note = Open(_notePath, FileMode.Create);
            JsonSerializer.Serialize(note, new Note(NoteVersion, _source, version), NoteJson.Default.Note);
            note.Flush(flushToDisk: true);
            Version = version;
        }
    }

    public override void Clear()
    {
        if (_length > 0)
        {
            _file.SetLength(_length = 0);
            _file.Flush(flushToDisk: true);
        }

        File.Delete(_notePath);
        Version = null;
    }

    public override void Complete()
    {
        _file.Flush(flushToDisk: true);
        File.Delete(_notePath);
    }

    public override void Dispose()
    {
        base.Dispose();
        _file.Dispose();

        // A download that never began, as after a 404, leaves nothing behind.
        if (_isNew && Version is null && _length == 0)
        {
            File.Delete(_file.Name);
        }
    }

    private static FileStream Open(string path, FileMode mode)
    {
        var options = new FileStreamOptions { Mode = mode, Access = FileAccess.ReadWrite, Share = FileShare.None, BufferSize = 0 };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        return new FileStream(path, options);
    }

    private static Note? ReadNote(string path)
    {
        try
        {
            var note = File.Exists(path) ? JsonSerializer.Deserialize(File.ReadAllBytes(path), NoteJson.Default.Note) : null;
            return note?.Version > NoteVersion
                ? throw new LoadException(LoadError.StorageFailed, $"{path} was written by a newer ActorStack.")
                : note;
        }
        catch (JsonException)
        {
            // Cut short by a crash. Without a note, the bytes are compared with the server's.
            return null;
        }
    }

    private sealed record Note(int Version, string? Source, FileVersion? File);

    [JsonSerializable(typeof(Note))]
    [JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, IgnoreReadOnlyProperties = true)]
    private sealed partial class NoteJson : JsonSerializerContext;
}
