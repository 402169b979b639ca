using System.Text;
using ActorStack.Core.Text;
using ActorStack.Net.Channels;

namespace ActorStack.Cli.Commands;

/// <summary>
/// Writes a body to a file or to standard output. The file is opened only once there is a response, so a failed load leaves an existing
/// one alone. A terminal is given text that cannot act on it.
/// </summary>
internal sealed class BodyWriter(string? path) : IStreamListener
{
    private readonly TaskCompletionSource _stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Decoder? _forTerminal = path is null or "-" && !Console.IsOutputRedirected ? Encoding.UTF8.GetDecoder() : null;
    private Stream? _output;

    public Task Stopped => _stopped.Task;

    public long Written { get; private set; }

    public ValueTask OnStartAsync(Channel channel)
    {
        _output = channel.Response is null ? null
            : path is null or "-" ? Console.OpenStandardOutput()
            : new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);
        return default;
    }

    public ValueTask OnDataAsync(Channel channel, ReadOnlyMemory<byte> data)
    {
        Written += data.Length;
        return _output!.WriteAsync(_forTerminal is null ? data : Tame(data.Span, _forTerminal));
    }

    public void OnStop(Channel channel)
    {
        _output?.Dispose();
        _stopped.SetResult();
    }

    private static byte[] Tame(ReadOnlySpan<byte> bytes, Decoder decoder)
    {
        var chars = new char[Encoding.UTF8.GetMaxCharCount(bytes.Length + 3)];
        var lines = new string(chars, 0, decoder.GetChars(bytes, chars, flush: false)).Replace("\r", "").Split('\n');
        return Encoding.UTF8.GetBytes(
            string.Join('\n', lines.Select(line => string.Join('\t', line.Split('\t').Select(TerminalText.Clean)))));
    }
}
