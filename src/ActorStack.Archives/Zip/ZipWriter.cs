using System.Collections.Concurrent;
using System.Text;

namespace ActorStack.Archives.Zip;

/// <summary>
/// Creates or changes a zip archive. The archive on disk is untouched until <see cref="Close"/> replaces it in one step, so no failure
/// or kill can ruin it. Disposing a writer that was not closed abandons its changes.
/// </summary>
public sealed class ZipWriter : IDisposable
{
    private readonly ZipDraft _draft;
    private readonly ConcurrentQueue<ZipChange> _queue = new();
    private int _isBusy;
    private bool _isClosed;

    private ZipWriter(string path) => (Path, _draft) = (path, new ZipDraft(path));

    /// <summary>The archive's path.</summary>
    public string Path { get; }

    /// <summary>Whether the queue is being processed.</summary>
    public bool InQueue { get; private set; }

    /// <summary>How many changes wait in the queue.</summary>
    public int QueueLength => _queue.Count;

    /// <summary>The archive's comment, of at most 65,535 bytes in UTF-8.</summary>
    public string Comment
    {
        get => ZipDirectory.DecodeText(Draft.Comment, null);
        set =>
            Draft.Comment = Encoding.UTF8.GetBytes(value) is { Length: <= ushort.MaxValue } bytes && bytes.IndexOf("PK\u0005\u0006"u8) < 0
            ? bytes
            : throw new ZipException(
                ZipError.InvalidArgument, "A comment can have at most 65,535 bytes, and cannot hold the mark of an archive's end.");
    }

    private ZipDraft Draft => _isClosed ? throw new ObjectDisposedException(nameof(ZipWriter)) : _draft;

    /// <summary>Opens an archive for writing.</summary>
    /// <param name="path">Its path.</param>
    /// <param name="mode">
    /// As for a file: <c>Create</c> starts empty, <c>Open</c> keeps the entries of an archive that must exist, and so on.
    /// </param>
    public static ZipWriter Open(string path, FileMode mode = FileMode.OpenOrCreate)
    {
        // The draft comes first, because it is also the lock.
        var writer = new ZipWriter(path);
        try
        {
            switch (mode, File.Exists(path))
            {
                case (FileMode.CreateNew, true):
                    throw new ZipException(ZipError.AlreadyExists, $"{path} exists.");
                case (FileMode.Open or FileMode.Truncate, false):
                    throw new ZipException(ZipError.NotFound, $"There is no file {path}.");
                case (FileMode.Open or FileMode.OpenOrCreate or FileMode.Append, true):
                    writer._draft.CopyExisting();
                    break;
            }

            return writer;
        }
        catch
        {
            writer.Dispose();
            throw;
        }
    }

    /// <summary>The entry of exactly that name, or null.</summary>
    public ZipEntry? GetEntry(string name) => Draft.Find(name);

    /// <summary>Whether there is an entry of exactly that name.</summary>
    public bool HasEntry(string name) => GetEntry(name) is not null;

    /// <summary>Makes a change now. If it fails, the archive is as it was and the writer can go on.</summary>
    public async Task ApplyAsync(ZipChange change, CancellationToken cancellation = default)
    {
        using var turn = Begin();
        await PerformAsync(change, cancellation);
    }

    /// <summary>Adds a change to the queue, which may be running.</summary>
    public void Enqueue(ZipChange change)
    {
        ObjectDisposedException.ThrowIf(_isClosed, this);
        _queue.Enqueue(change);
    }

    /// <summary>
    /// Makes the queued changes in order, in the background, until one fails. That failure goes to the observer and is returned, not
    /// thrown. The changes after it stay queued, and the next call carries on with them.
    /// </summary>
    public Task<ZipFailure?> ProcessQueueAsync(IZipQueueObserver? observer = null, CancellationToken cancellation = default)
    {
        var turn = Begin();
        InQueue = true;
        return Task.Run(
            async () =>
            {
                ZipFailure? failure;
                using (turn)
                {
                    observer?.OnStart(this);
                    failure = await DrainAsync(cancellation);
                }

                observer?.OnStop(this, failure);
                return failure;
            },
            CancellationToken.None);
    }

    /// <summary>
    /// Makes the data of every stored file, present or added later, start at a multiple of a power of two from 2 to 32768.
    /// </summary>
    public void AlignStoredFiles(int alignment)
    {
        using var turn = Begin();
        _draft.Align(alignment is >= 2 and <= 32768 && int.IsPow2(alignment)
            ? alignment
            : throw new ZipException(ZipError.InvalidArgument, "The alignment must be a power of two from 2 to 32768."));
    }

    /// <summary>Completes the archive and puts it in place. Changes that are still queued are not made.</summary>
    public void Close()
    {
        using var turn = Begin();
        using var self = this;
        _draft.Commit();
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        if (!Interlocked.Exchange(ref _isClosed, true))
        {
            _draft.Dispose();
        }
    }

    private Turn Begin()
    {
        ObjectDisposedException.ThrowIf(_isClosed, this);
        return Interlocked.Exchange(ref _isBusy, 1) == 0
            ? new Turn(this)
            : throw new ZipException(ZipError.InProgress, $"{Path} is being written to.");
    }

    private async Task<ZipFailure?> DrainAsync(CancellationToken cancellation)
    {
        while (_queue.TryDequeue(out var change))
        {
            try
            {
                await PerformAsync(change, cancellation);
            }
            catch (Exception e)
            {
                return new ZipFailure(change, e);
            }
        }

        return null;
    }

    private async Task PerformAsync(ZipChange change, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (change.Open is null)
        {
            _draft.Remove(change.Name);
            return;
        }

        var content = await change.Open(cancellation);
        await using (content.Stream)
        {
            await _draft.AddAsync(change.Name, content, cancellation);
        }
    }

    private sealed class Turn(ZipWriter writer) : IDisposable
    {
        public void Dispose()
        {
            writer.InQueue = false;
            Volatile.Write(ref writer._isBusy, 0);
        }
    }
}
