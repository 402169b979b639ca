using ActorStack.Archives.Warc;

namespace ActorStack.EndToEnd.Tests.Crawling;

internal static class ArchiveCheck
{
    /// <summary>The target of every response record, after checking that each file is whole, each digest true and no target there twice.</summary>
    public static HashSet<string> EachOnce(string folder)
    {
        var targets = new HashSet<string>();
        foreach (var path in Directory.GetFiles(folder, "*.warc.gz", SearchOption.AllDirectories))
        {
            using var file = File.OpenRead(path);
            foreach (var record in WarcReader.Read(file))
            {
                using (record)
                {
                    Assert.Equal(record.Fields["WARC-Block-Digest"], WarcDigest.Of([], record.Block));
                    Assert.True(record.Type != "response" || targets.Add(record.TargetUri), $"{record.TargetUri} is archived twice.");
                }
            }
        }

        return targets;
    }
}
