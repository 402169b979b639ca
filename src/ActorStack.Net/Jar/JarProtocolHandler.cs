using System.Net;
using System.Text;
using ActorStack.Archives.Zip;
using ActorStack.Archives.Zip.Signing;
using ActorStack.Core.Buffers;
using ActorStack.Net.Channels;
using ActorStack.Net.Protocols;
using ActorStack.Security;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Jar;

/// <summary>
/// Loads <c>jar:ARCHIVE!/ENTRY</c>. Each archive is an origin of its own, so a zip that was uploaded to a site cannot act as that site,
/// and a signed entry has its signer's principal. Only the operator, the archive's content and the origin that serves it may load from it.
/// </summary>
internal sealed class JarProtocolHandler(NetworkStack stack) : IProtocolHandler
{
    private readonly JarCache _cache = new(stack.Time);

    public string Scheme => "jar";

    public ProtocolFlags Flags => ProtocolFlags.NoAuthority | ProtocolFlags.LoadableBySubsumers;

    public async ValueTask<ProtocolResponse> LoadAsync(LoadHop hop, CancellationToken cancellation)
    {
        var file = hop.Url.Innermost;
        if (JarUrl.TryParse(hop.Url) is not { } url || !(file.IsHttp || file.Scheme is "file" or "data"))
        {
            throw new LoadException(
                LoadError.InvalidRequest, "A jar: URL names an archive and an entry, as in jar:https://example.org/a.zip!/b.html.");
        }

        // Asked each time, because the archive may be open already.
        var info = LoadInfo.ForOperator(ContentPolicyType.Other, hop.Info.OriginAttributes);
        if ((await stack.Security.CheckLoadAsync(file, info, cancellation)).Refusal is { } refusal)
        {
            throw new LoadException(LoadFailure.From(refusal));
        }

        try
        {
            // On the thread pool, because reading an archive blocks.
            return await hop.Channel.Watchdog.ExcuseAsync(new ValueTask<ProtocolResponse>(Task.Run(
                () => _cache.UseAsync(
                    $"{url.Archive} {info.OriginAttributes.Suffix} {VersionOf(file)}",
                    refresh: hop.Has(LoadFlags.BypassCache) && hop.Info.IsTopLevel,
                    () => OpenAsync(url.Archive, hop, info, cancellation),
                    jar => Respond(jar, url.EntryName, hop),
                    cancellation),
                cancellation)));
        }
        catch (ZipException e)
        {
            var error = e.Error switch
            {
                ZipError.NotFound => LoadError.NotFound,
                ZipError.TooLarge => LoadError.BodyTooLarge,
                _ => LoadError.DecodingFailed,
            };
            throw new LoadException(error, e.Message);
        }
    }

    private static string VersionOf(WebUrl file) =>
        file.Scheme == "file" && new FileInfo(FileProtocolHandler.PathOf(file)) is var info
            ? $"{info.Length} {info.LastWriteTimeUtc.Ticks}"
            : "";

    private static ProtocolResponse Respond(OpenJar jar, string name, LoadHop hop)
    {
        var (zip, loader) = (jar.Readers[^1], hop.Info.TriggeringPrincipal);
        if (jar.MovedOrigin && !loader.IsSystem && !loader.IsSameOrigin(hop.Url))
        {
            throw new LoadException(LoadFailure.From(new Refusal(Rules.SameOrigin, $"{zip.Name} redirects to another origin.")));
        }

        if (name is "" || zip.Require(name).IsDirectory)
        {
            return ProtocolResponse.Ok("text/html;charset=utf-8", List(zip, name));
        }

        // Read at once, so that the archive need not stay open while a slow listener takes the body.
        using var content = zip.OpenAtMost(zip.Require(name), hop.Limits.MaxDecodedBytes);
        TakePrincipal(zip, name, hop);
        var body = new ByteSpool();
        try
        {
            content.CopyTo(body.AsStream());
        }
        catch
        {
            body.Dispose();
            throw;
        }

        return new ProtocolResponse(ProtocolResponse.OkHead(FileProtocolHandler.TypeOf(name), body.Length), body.AsStream(ownsSpool: true));
    }

    private static void TakePrincipal(ZipReader zip, string name, LoadHop hop)
    {
        var signature = zip.Signatures.Verify(name);
        if (signature.Status == SignatureStatus.Broken)
        {
            throw new LoadException(LoadError.DecodingFailed, $"The signature of {name} is broken: {signature.Problem}.");
        }

        if (signature.PrincipalFor(hop.Url, hop.Info.OriginAttributes) is { } signer)
        {
            hop.Info = hop.Info with { PrincipalToInherit = signer, ForceInheritPrincipal = true };
            hop.Explain?.Invoke("security", $"signed by {signer.SubjectName}, SHA-256 {signer.Fingerprint}");
        }
    }

    /// <summary>A page that links to what a directory holds, so that a crawl finds every entry.</summary>
    private static byte[] List(ZipReader zip, string directory)
    {
        var items =
            zip.Entries.Where(entry => entry.Name.Length > directory.Length && entry.Name.StartsWith(directory, StringComparison.Ordinal))
            .Select(entry => entry.Name[directory.Length..])
            .Where(child => !child.AsSpan()[..^1].Contains('/'))
            .Order(StringComparer.Ordinal)
            .Select(child => $"<li><a href=\"{Uri.EscapeDataString(child).Replace("%2F", "/")}\">{WebUtility.HtmlEncode(child)}</a>\n");
        return Encoding.UTF8.GetBytes(
            $"<!doctype html><title>Index of /{WebUtility.HtmlEncode(directory)}</title>\n<ul>\n{string.Concat(items)}</ul>\n");
    }

    private async Task<OpenJar> OpenAsync(WebUrl archive, LoadHop hop, LoadInfo info, CancellationToken cancellation)
    {
        if (JarUrl.TryParse(archive) is { } nested)
        {
            var outer = await OpenAsync(nested.Archive, hop, info, cancellation);
            try
            {
                outer.Readers.Add(outer.Readers[^1].OpenInner(nested.EntryName, hop.Limits.MaxDecodedBytes));
                return outer;
            }
            catch
            {
                outer.Dispose();
                throw;
            }
        }

        if (archive.Scheme == "file")
        {
            return new OpenJar([ZipReader.Open(FileProtocolHandler.PathOf(archive))], MovedOrigin: false);
        }

        var request = new LoadRequest(archive)
        {
            Info = info,
            Limits = hop.Limits,
            Flags = hop.Channel.Flags & LoadFlags.BypassCache,
            Callbacks = new() { Explain = hop.Explain },
        };
        var result = await stack.FetchAsync(request, cancellation);
        if (!result.IsSuccess)
        {
            result.Dispose();
            var error = result.Status is 404 or 410 ? LoadError.NotFound : LoadError.UnexpectedResponse;
            throw new LoadException(result.Failure ?? new LoadFailure(error, $"{archive.Brief()} answered with status {result.Status}."));
        }

        // The reader takes over the body, which is all that the result owns.
        return new OpenJar([ZipReader.Open(result.Body, archive.Brief())], result.Url.Origin != archive.Origin);
    }
}
