using ActorStack.Core.Expiration;
using Microsoft.Extensions.Time.Testing;

namespace ActorStack.Core.Tests;

public sealed class ExpirationTrackerTests
{
    [Fact]
    public void An_object_expires_on_the_Kth_aging_after_its_last_use()
    {
        var random = new Random(1);
        for (var generations = 2; generations <= 15; generations++)
        {
            var items = Enumerable.Range(0, 30).Select(_ => new Item()).ToArray();
            var ages = new Dictionary<Item, int>();
            var expired = new HashSet<Item>();
            ExpirationTracker<Item> tracker = null;
            tracker = new(generations, item => { expired.Add(item); tracker.Remove(item); });
            for (var step = 0; step < 2000; step++)
            {
                var item = items[random.Next(items.Length)];
                if (random.Next(3) == 0)
                {
                    expired.Clear();
                    tracker.AgeOneGeneration();
                    var due = ages.Keys.ToList().Where(key => ++ages[key] == generations).ToHashSet();
                    Assert.Equal(due, expired);
                    due.ToList().ForEach(key => ages.Remove(key));
                }
                else if (ages.ContainsKey(item) && random.Next(4) == 0)
                {
                    tracker.Remove(item);
                    ages.Remove(item);
                }
                else
                {
                    (ages.ContainsKey(item) ? (Action<Item>)tracker.MarkUsed : tracker.Add)(item);
                    ages[item] = 0;
                }

                Assert.Equal(ages.Keys.ToHashSet(), tracker.Items.ToHashSet());
            }
        }
    }

    [Fact]
    public void The_timer_reports_an_object_within_its_window()
    {
        var clock = new FakeTimeProvider();
        var reports = 0;
        using var tracker = new ExpirationTracker<Item>(3, _ => reports++, TimeSpan.FromSeconds(10), clock, work => work());
        tracker.Add(new Item());

        clock.Advance(TimeSpan.FromSeconds(10));
        clock.Advance(TimeSpan.FromSeconds(10));
        Assert.Equal(0, reports);
        clock.Advance(TimeSpan.FromSeconds(10));
        Assert.Equal(1, reports);
    }

    [Fact]
    public void An_object_that_the_callback_leaves_counts_as_used()
    {
        var reports = 0;
        using var tracker = new ExpirationTracker<Item>(3, _ => reports++);
        tracker.Add(new Item());

        tracker.AgeAllGenerations();
        tracker.AgeOneGeneration();
        tracker.AgeOneGeneration();

        Assert.Equal((1, 1), (reports, tracker.Count));
    }

    [Fact]
    public void The_callback_may_remove_other_objects()
    {
        ExpirationTracker<Item> tracker = null;
        tracker = new(2, _ => tracker.Items.Take(3).ToList().ForEach(tracker.Remove));
        Enumerable.Range(0, 10).ToList().ForEach(_ => tracker.Add(new Item()));

        tracker.AgeAllGenerations();

        Assert.Equal(0, tracker.Count);
    }

    private sealed class Item : IExpirable
    {
        public ExpirationState Expiration { get; } = new();
    }
}
