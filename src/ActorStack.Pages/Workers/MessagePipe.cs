using System.Buffers.Binary;
using System.Text.Json;

namespace ActorStack.Pages.Workers;

/// <summary>
/// Messages over a pair of streams. Each is two lengths, its JSON and its bytes. Any thread may send; one at a time receives.
/// </summary>
internal sealed class MessagePipe(Stream input, Stream output) : IDisposable
{
    private const int MaxJsonBytes = 512 << 20;

    private readonly SemaphoreSlim _turn = new(1);

    /// <exception cref="IOException">The other end is gone.</exception>
    public async Task SendAsync(WorkerMessage message)
    {
        var (json, lengths) = (JsonSerializer.SerializeToUtf8Bytes(message, WorkerJson.Default.WorkerMessage), new byte[8]);
        BinaryPrimitives.WriteInt32LittleEndian(lengths, json.Length);
        BinaryPrimitives.WriteInt32LittleEndian(lengths.AsSpan(4), message.Bytes.Length);
        await _turn.WaitAsync();
        try
        {
            await output.WriteAsync((byte[])[.. lengths, .. json]);
            await output.WriteAsync(message.Bytes);
            await output.FlushAsync();
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <exception cref="IOException">The other end is gone, or does not make sense.</exception>
    public async Task<WorkerMessage> ReceiveAsync()
    {
        var lengths = await ReadAsync(8, 8);
        var json = await ReadAsync(BinaryPrimitives.ReadInt32LittleEndian(lengths), MaxJsonBytes);
        try
        {
            var message = JsonSerializer.Deserialize(json, WorkerJson.Default.WorkerMessage) ?? throw new JsonException();
            message.Bytes = await ReadAsync(BinaryPrimitives.ReadInt32LittleEndian(lengths.AsSpan(4)), Array.MaxLength);
            return message;
        }
        catch (Exception error) when (error is JsonException or NotSupportedException)
        {
            throw new IOException("A message is malformed.", error);
        }
    }

    /// <summary>Closes the streams. A send that is still waiting for its turn then fails as any other would.</summary>
    public void Dispose()
    {
        input.Dispose();
        output.Dispose();
    }

    private async Task<byte[]> ReadAsync(int length, int most)
    {
        var bytes = (uint)length <= most ? new byte[length] : throw new IOException("A message is too long.");
        await input.ReadExactlyAsync(bytes);
        return bytes;
    }
}
